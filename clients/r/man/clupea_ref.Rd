\name{clupea_ref}
\alias{clupea_ref}
\alias{clupea_upload}
\alias{clupea_datasets}
\title{Take Inputs from Files and Earlier Runs}
\description{A reference stands in a scenario for a number, a list or a table. The server converts the
units of a run's values, and records where each came from.}
\usage{
clupea_ref(source, summary = NULL, ...)
clupea_upload(server, file, name = NULL, ...)
clupea_datasets(server, most = 100)
}
\arguments{
  \item{source}{A run, an upload, a data frame, or the name of a workflow's step.}
  \item{summary}{The name of one of the run's summary values.}
  \item{\dots}{For a reference: \code{table}, \code{column}, \code{columns}, \code{where}, \code{scale} and
    \code{combine}. For an upload: options of reading, such as \code{sheet} or \code{table}.}
  \item{server}{From \code{\link{clupea_connect}}.}
  \item{file}{A path, or a data frame.}
  \item{name}{A name for people.}
  \item{most}{How many of the newest to list.}
}
\details{An upload by itself stands for its rows. A run by itself gives the summary value or the table that
has the name of the input.}
\value{A reference; a \code{clupea_dataset}; a data frame of uploads.}
\examples{
fish <- data.frame(age = 1:4, tl = c(12.5, 16.1, 18.4, 20.3))
scenario <- list(observations = clupea_ref(fish, columns = c(size = "tl")))
}

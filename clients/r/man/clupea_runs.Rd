\name{clupea_runs}
\alias{clupea_runs}
\alias{clupea_fetch}
\alias{clupea_rename}
\alias{clupea_cancel}
\alias{clupea_delete}
\title{Find, Rename, Stop and Remove Runs}
\description{Runs stay on the server until they are deleted.}
\usage{
clupea_runs(server, ..., most = 100)
clupea_fetch(server, run)
clupea_rename(server, run, ...)
clupea_cancel(server, run)
clupea_delete(server, run)
}
\arguments{
  \item{server}{From \code{\link{clupea_connect}}.}
  \item{\dots}{For the list: filters such as \code{q}, \code{model}, \code{tag} and \code{created_from}.
    For renaming: \code{label} and \code{tags}.}
  \item{most}{How many of the newest to list.}
  \item{run}{A run, or its id. \code{clupea_delete} also takes an upload.}
}
\value{A data frame of runs, or the run as it now stands.}

\name{clupea_table}
\alias{clupea_table}
\alias{clupea_compare}
\alias{clupea_download}
\alias{plot.clupea_run}
\title{Tables, Plots and Workbooks of a Run}
\description{Fetch the parts of a result. Printing a run shows their names.}
\usage{
clupea_table(server, run, name)
clupea_compare(server, run, other)
clupea_download(server, run, path, file = basename(path), beside = list(), ...)
\method{plot}{clupea_run}(x, y = NULL, beside = list(), ...)
}
\arguments{
  \item{server}{From \code{\link{clupea_connect}}.}
  \item{run, other}{A run, or its id. \code{clupea_table} also takes an upload.}
  \item{name}{The name of a table.}
  \item{path}{Such as \code{"result.xlsx"}, \code{"tables/years.csv"} or \code{"plots/curve.pdf"}.}
  \item{file}{Where to write it.}
  \item{beside}{A run, or a list of up to five, to show in the same plot or workbook.}
  \item{x}{A run.}
  \item{y}{The name of a plot; by default the main one.}
  \item{\dots}{For a plot's file: \code{width_cm}, \code{height_cm} and \code{dpi}.}
}
\value{A data frame with the attribute \code{units}; a list of the \code{inputs} that differ and the
\code{summary} of both runs; the file's path; the run.}

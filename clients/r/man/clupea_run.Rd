\name{clupea_run}
\alias{clupea_run}
\alias{clupea_rerun}
\alias{clupea_study}
\alias{clupea_workflow}
\alias{clupea_wait}
\alias{clupea_step}
\title{Run a Model, a Study or a Workflow}
\description{Start a run on the server, and wait for its result.}
\usage{
clupea_run(server, model, scenario = list(), example = NULL, label = NULL,
  tags = NULL, wait = TRUE)
clupea_rerun(server, run, patch = list(), label = NULL, tags = NULL, wait = TRUE)
clupea_study(server, kind, request, label = NULL, tags = NULL, wait = TRUE)
clupea_workflow(server, request, label = NULL, tags = NULL, wait = TRUE)
clupea_wait(server, run, progress = interactive())
clupea_step(server, workflow, name)
}
\arguments{
  \item{server}{From \code{\link{clupea_connect}}.}
  \item{model}{A model's id.}
  \item{scenario}{A named list of inputs or, with \code{example}, of changes to it.}
  \item{example}{The name of an example to start from.}
  \item{label, tags}{A name for people, and words to find the run by.}
  \item{wait}{Whether to wait for the end.}
  \item{run, workflow}{A run, or its id.}
  \item{patch}{A named list of changes.}
  \item{kind}{A kind of study, such as \code{"sweep"}.}
  \item{request}{The study's request, or a workflow's \code{list(steps = )}.}
  \item{progress}{Whether to show a progress bar.}
  \item{name}{The name of a step.}
}
\details{
In a list of changes, \code{NULL} removes a part or restores its default. So does a lone \code{NA}, with a
warning. Numbers are sent with all their digits, factors as their labels, and one value as a list of one
where a list is wanted.

A data frame stands for a table. It is uploaded, so it may have gaps and further columns, and the run
warns of rows left out. In a rerun it takes the place of the earlier file, and keeps that file's
\code{where} and \code{scale}. See also \code{\link{clupea_ref}}.

The server's warnings are raised with the class \code{clupea_warning} and a \code{code}. Every error has
the class \code{clupea_error}. Refused input is a \code{clupea_refusal}, with the \code{field} at fault, and
a run that fails is a \code{clupea_run_failed}, with the \code{run}.
}
\value{A \code{clupea_run}: a list with \code{id}, \code{status}, \code{answer}, \code{summary} (\code{NA}
where there is no answer), \code{warnings} and the other fields of the HTTP API.}
\examples{
\dontrun{
server <- clupea_connect()
with_cod <- clupea_run(server, "cohort", example = "baltic-1981")
without <- clupea_rerun(server, with_cod, list(predation = NULL))
plot(with_cod, beside = without)
}
}

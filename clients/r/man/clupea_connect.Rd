\name{clupea_connect}
\alias{clupea_connect}
\alias{clupea_models}
\alias{clupea_example}
\title{Connect to a Clupea Server}
\description{Connect to a server, and see which models it has. Its page \code{/help} describes each.}
\usage{
clupea_connect(url = "http://127.0.0.1:8000", key = Sys.getenv("CLUPEA_KEY"),
  patience = 300)
clupea_models(server)
clupea_example(server, model, name)
}
\arguments{
  \item{url}{The server's address.}
  \item{key}{An access key, if the server needs one. It is kept out of saved objects.}
  \item{patience}{Seconds for which a request is tried again while the server is busy or restarting.
    Nothing is started or uploaded twice.}
  \item{server}{From \code{clupea_connect}.}
  \item{model}{A model's id, or \code{"workflow"}.}
  \item{name}{The name of one of its examples.}
}
\value{A server; a data frame of models; an example's whole request, as a list.}
\examples{
\dontrun{
server <- clupea_connect("http://127.0.0.1:8000")
clupea_models(server)
}
}

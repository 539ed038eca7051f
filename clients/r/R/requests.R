# The JSON of a scenario, a study or a workflow. `earlier` is what a patch is laid over.

schema_place <- function(server, listing, id, path) {
  if (!is.character(id) || length(id) != 1) {
    return(place_of(NULL, path = path))
  }
  name <- paste(listing, id)
  if (is.null(server$schemas[[name]])) {
    assign(name, get_json(server, c(listing, id))$schema, envir = server$schemas)
  }
  place_of(server$schemas[[name]], path = path)
}

scenario_json <- function(server, model, scenario, path = character()) {
  structure(encode(scenario %||% list(), schema_place(server, "models", model, path), server), class = "json")
}

study_json <- function(server, kind, request, earlier = NULL, path = character()) {
  if (!is.null(request[["scenario"]])) {
    model <- request[["model"]] %||% earlier[["model"]]
    if (is.null(model) && !is.null(request[["run"]])) {
      model <- clupea_fetch(server, request$run)$model
    }
    request$scenario <- scenario_json(server, model, request$scenario, c(path, "scenario"))
  }
  structure(encode(request %||% list(), schema_place(server, "studies", kind, path), server), class = "json")
}

workflow_json <- function(server, request, earlier = NULL) {
  for (name in names(request[["steps"]])) {
    step <- request$steps[[name]]
    before <- earlier[["steps"]][[name]]
    path <- c("steps", name)
    if (!is.null(step[["scenario"]])) {
      model <- step[["model"]] %||% before[["model"]]
      request$steps[[name]]$scenario <- scenario_json(server, model, step$scenario, c(path, "scenario"))
    }
    if (!is.null(step[["request"]])) {
      kind <- step[["study"]] %||% before[["study"]]
      path <- c(path, "request")
      request$steps[[name]]$request <- study_json(server, kind, step$request, before[["request"]], path)
    }
  }
  encode(request %||% list(), place_of(NULL), server)
}

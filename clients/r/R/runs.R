# Starting runs, waiting for them and finding them again.

clupea_run <- function(server, model, scenario = list(), example = NULL, label = NULL, tags = NULL,
                       wait = TRUE) {
  path <- c("models", model, if (!is.null(example)) c("examples", example), "runs")
  start_run(server, path, scenario_json(server, model, scenario), label, tags, wait)
}

clupea_study <- function(server, kind, request, label = NULL, tags = NULL, wait = TRUE) {
  start_run(server, c("studies", kind), study_json(server, kind, request), label, tags, wait)
}

clupea_workflow <- function(server, request, label = NULL, tags = NULL, wait = TRUE) {
  start_run(server, "workflows", workflow_json(server, request), label, tags, wait)
}

clupea_rerun <- function(server, run, patch = list(), label = NULL, tags = NULL, wait = TRUE) {
  run <- clupea_fetch(server, run)
  body <- switch(run$kind,
    single = scenario_json(server, run$model, patch),
    workflow = workflow_json(server, patch, run$scenario),
    study_json(server, run$kind, patch, run$scenario)
  )
  start_run(server, c("runs", run$id, "reruns"), body, label, tags, wait)
}

start_run <- function(server, path, body, label, tags, wait) {
  reply <- send(server, "POST", path, as_bytes(body), list(label = label, tag = tags))
  run <- as_run(from_json(reply), server)
  if (wait) clupea_wait(server, run) else run
}

as_run <- function(record, server) {
  # A value without an answer is NA, since NULL would vanish from a vector unseen.
  if (!is.null(record[["summary"]])) {
    record$summary <- lapply(record$summary, function(value) as.double(value %||% NA))
  }
  record$warnings <- as_frame(record$warnings, c("code", "message"))
  record$tags <- as.character(unlist(record$tags))
  server$schemas <- NULL
  structure(record, class = "clupea_run", server = server)
}

id_of <- function(record) if (is.character(record)) record else record$id

clupea_fetch <- function(server, run) {
  as_run(get_json(server, c("runs", id_of(run))), server)
}

clupea_wait <- function(server, run, progress = interactive()) {
  if (is.character(run)) {
    run <- clupea_fetch(server, run)
  }
  bar <- NULL
  on.exit(if (!is.null(bar)) close(bar))
  while (run$status %in% c("accepted", "running")) {
    run <- polled(server, run)
    if (progress && (!is.null(bar) || run$status %in% c("accepted", "running"))) {
      bar <- bar %||% utils::txtProgressBar(style = 3)
      utils::setTxtProgressBar(bar, run$progress %||% 0)
    }
  }
  if (run$status != "successful") {
    reason <- run$error$message %||% "It was stopped on request."
    fail(sprintf("Run %s: %s. %s", run$id, run$status, reason), "clupea_run_failed", run = run)
  }
  raise_warnings(run$warnings)
  run
}

polled <- function(server, run) {
  advice <- sprintf("To go on waiting, call clupea_wait(server, \"%s\").", run$id)
  withCallingHandlers(
    as_run(get_json(server, c("runs", run$id), wait = 1), server),
    interrupt = function(interrupt) message("The run goes on at the server. ", advice),
    clupea_error = function(error) {
      error$run <- run
      error$message <- paste(error$message, if (!inherits(error, "clupea_refusal")) advice)
      stop(error)
    }
  )
}

raise_warnings <- function(warnings) {
  for (at in seq_len(nrow(warnings))) {
    warning(warningCondition(warnings$message[at], code = warnings$code[at], class = "clupea_warning"))
  }
}

clupea_step <- function(server, workflow, name) {
  steps <- clupea_table(server, workflow, "steps")
  steps <- steps[!is.na(steps$run), ]
  if (!name %in% steps$step) {
    fail(sprintf("No step %s has a run. These have: %s.", name, paste(steps$step, collapse = ", ")))
  }
  clupea_fetch(server, steps$run[steps$step == name])
}

clupea_runs <- function(server, ..., most = 100) {
  fields <- c("id", "label", "kind", "model", "status", "created_at", "tags", "answer")
  as_frame(listed(server, "runs", list(...), most), fields)
}

clupea_rename <- function(server, run, ...) {
  place <- place_of(list(properties = list(tags = list(type = "array"))))
  body <- as_bytes(encode(list(...), place, server))
  as_run(from_json(send(server, "PATCH", c("runs", id_of(run)), body)), server)
}

clupea_cancel <- function(server, run) {
  as_run(from_json(send(server, "POST", c("runs", id_of(run), "cancel"))), server)
}

clupea_delete <- function(server, run) {
  send(server, "DELETE", c(if (inherits(run, "clupea_dataset")) "datasets" else "runs", id_of(run)))
  invisible()
}

# Runs, uploads and data frames in place of a scenario's values.

clupea_ref <- function(source, summary = NULL, ...) {
  structure(c(list(source = source), if (!is.null(summary)) list(summary = summary), list(...)),
    class = "clupea_ref"
  )
}

# The reference that a value stands for at this place, or else the value.
as_reference <- function(value, place, server) {
  is_table <- is.data.frame(value) && nrow(value) > 0 && !is.null(row_fields(place))
  if (inherits(value, "clupea_run")) {
    whole_run(value, place)
  } else if (is_table || inherits(value, "clupea_dataset")) {
    with_source(list(source = value), place, server)
  } else if (inherits(value, "clupea_ref")) {
    with_source(unclass(value), place, server)
  } else {
    value
  }
}

with_source <- function(fields, place, server) {
  source <- fields$source
  fields$source <- NULL
  if (is.data.frame(source)) {
    # Uploaded, a table may have gaps and further columns, and the run says which rows it left out.
    unnamed <- setdiff(intersect(row_fields(place), names(source)), names(fields[["columns"]]))
    if (length(unnamed)) {
      fields$columns <- c(as.list(fields[["columns"]]), as.list(structure(unnamed, names = unnamed)))
    }
    source <- upload_frame(server, source, place, list(name = paste("Data frame for", dotted(place))))
  }
  if (is.character(source)) {
    c(list(step = source), fields)
  } else if (inherits(source, c("clupea_run", "clupea_dataset"))) {
    c(structure(list(source$id), names = sub("clupea_", "", class(source)[1])), fields)
  } else {
    refuse_here(place, "A reference needs a run, an upload, a data frame or the name of a step.")
  }
}

# A run gives the table or the summary value that has the name of the field.
whole_run <- function(run, place) {
  name <- utils::tail(place$path, 1)
  tables <- vapply(run$tables, `[[`, "", "name")
  if (identical(name, "run")) {
    run$id
  } else if (!is.null(row_fields(place)) && name %in% tables) {
    list(run = run$id, table = name)
  } else if (name %in% names(run$summary)) {
    list(run = run$id, summary = name)
  } else {
    refuse_here(place, sprintf(
      "The run has no `%s`. Choose with clupea_ref(run, \"value\") or clupea_ref(run, table = ): it has %s.",
      name, paste(c(names(run$summary), tables), collapse = ", ")
    ))
  }
}

# Uploads.

clupea_upload <- function(server, file, name = NULL, ...) {
  if (is.data.frame(file)) {
    return(upload_frame(server, file, place_of(NULL), list(name = name, ...)))
  }
  if (!utils::file_test("-f", file)) {
    fail(sprintf("There is no file %s. To upload a folder, zip it.", file))
  }
  upload(server, readBin(file, "raw", file.size(file)), list(name = name %||% basename(file), ...))
}

upload_frame <- function(server, frame, place, query) {
  # Columns keep their names, unless the user asks for a matrix.
  query$layout <- query[["layout"]] %||% "rows"
  upload(server, as_bytes(frame_json(frame, place)), query)
}

upload <- function(server, bytes, query) {
  dataset <- from_json(send(server, "POST", "datasets", bytes, query))
  dataset$warnings <- as_frame(dataset$warnings, c("code", "message"))
  raise_warnings(dataset$warnings)
  structure(dataset, class = "clupea_dataset")
}

clupea_datasets <- function(server, most = 100) {
  as_frame(listed(server, "datasets", list(), most), c("id", "name", "created_at", "row_count"))
}

print.clupea_dataset <- function(x, ...) {
  columns <- paste(vapply(x$columns, `[[`, "", "name"), collapse = ", ")
  writeLines(strwrap(sprintf("Dataset %s: %d rows of %s", x$id, x$row_count, columns), exdent = 2))
  invisible(x)
}

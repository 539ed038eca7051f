# A run's tables, files and plots.

clupea_table <- function(server, run, name) {
  if (inherits(run, "clupea_dataset")) {
    return(from_json(send(server, "GET", c("datasets", run$id, "rows")), simplify = TRUE))
  }
  table <- from_json(send(server, "GET", c("runs", id_of(run), "tables", name)), simplify = TRUE)
  described <- Filter(function(each) each$name == name, clupea_fetch(server, run)$tables)[[1]]
  units <- unlist(described$units)
  if (!length(table)) {
    table <- as_frame(list(), names(units))
  }
  # A column of numbers stays one when all its values are missing.
  for (column in names(units)[nzchar(units)]) {
    if (!is.character(table[[column]]) || !nrow(table)) table[[column]] <- as.double(table[[column]])
  }
  structure(table, units = units)
}

clupea_compare <- function(server, run, other) {
  comparison <- get_json(server, c("runs", id_of(run), "comparison", id_of(other)))
  list(
    inputs = as_frame(comparison$inputs, c("path", "run", "other")),
    summary = as_frame(comparison$summary, c("name", "unit", "run", "other", "difference"))
  )
}

clupea_download <- function(server, run, path, file = basename(path), beside = list(), ...) {
  if (inherits(beside, "clupea_run")) {
    beside <- list(beside)
  }
  query <- list(with = vapply(beside, id_of, ""), ...)
  writeBin(send(server, "GET", c("runs", id_of(run), strsplit(path, "/")[[1]]), query = query), file)
  invisible(file)
}

print.clupea_run <- function(x, ...) {
  subject <- if (x$kind %in% c("single", x$model)) x$model else paste(x$kind, "of", x$model)
  label <- if (is.null(x$label)) "" else sprintf(" \"%s\"", x$label)
  cat(sprintf("Run %s%s: %s, %s\n", x$id, label, subject, x$status))
  names_in <- function(what, parts) {
    if (length(parts)) paste0(what, ": ", paste(vapply(parts, `[[`, "", "name"), collapse = ", "))
  }
  writeLines(strwrap(exdent = 2, c(
    x[["answer"]], x$error$message, sprintf("Warning: %s", x$warnings$message),
    names_in("Tables", x$tables), names_in("Plots", x$plots)
  )))
  if (is.null(x[["answer"]]) && length(x$summary)) {
    print(signif(unlist(x$summary), 4))
  }
  invisible(x)
}

plot.clupea_run <- function(x, y = NULL, beside = list(), ...) {
  if (!length(x$plots)) {
    fail(sprintf("Run %s has no plot. It is %s.", x$id, x$status))
  }
  file <- tempfile(fileext = ".png")
  on.exit(unlink(file))
  width <- min(max(grDevices::dev.size("cm")[1], 8), 30)
  path <- sprintf("plots/%s.png", y %||% x$plots[[1]]$name)
  clupea_download(attr(x, "server"), x, path, file, beside, width_cm = round(width, 1), dpi = 200)
  picture <- png::readPNG(file)
  margins <- graphics::par(mar = c(0, 0, 0, 0))
  on.exit(graphics::par(margins), add = TRUE)
  graphics::plot.new()
  graphics::plot.window(c(0, ncol(picture)), c(0, nrow(picture)), xaxs = "i", yaxs = "i", asp = 1)
  graphics::rasterImage(picture, 0, 0, ncol(picture), nrow(picture))
  invisible(x)
}

# The connection to a server, and requests that are safe to send again.

# Keys stay here and out of the objects, so that a saved run or workspace holds none.
keys <- new.env()
out_of_service <- c(0, 502, 503, 504)

clupea_connect <- function(url = "http://127.0.0.1:8000", key = Sys.getenv("CLUPEA_KEY"), patience = 300) {
  if (!grepl("^https?://", url)) {
    fail("The server's address must start with http:// or https://.")
  }
  server <- list(url = sub("/+$", "", url), patience = 0, handle = unique_text())
  server$schemas <- new.env(parent = emptyenv())
  class(server) <- "clupea_server"
  keys[[server$handle]] <- trimws(paste(key, collapse = ""))
  # A wrong address or key shows at once. Only a server that has answered is waited for.
  get_json(server, "models")
  server$patience <- patience
  server
}

print.clupea_server <- function(x, ...) {
  cat("Clupea server at ", x$url, "\n", sep = "")
  invisible(x)
}

clupea_models <- function(server) {
  as_frame(get_json(server, "models")$items, c("id", "title", "description", "examples"))
}

clupea_example <- function(server, model, name) {
  path <- if (model == "workflow") c("workflows", "examples", name) else c("models", model, "examples", name)
  get_json(server, path)
}

# Not from R's random numbers, which set.seed() repeats and which are the user's.
unique_text <- function() {
  paste0(basename(tempfile("")), format(Sys.time(), "-%s%OS6"))
}

fail <- function(message, class = NULL, ...) {
  stop(errorCondition(message, ..., class = c(class, "clupea_error")))
}

`%||%` <- function(value, otherwise) if (is.null(value)) otherwise else value

escaped <- function(texts) {
  vapply(enc2utf8(as.character(texts)), utils::URLencode, "", reserved = TRUE, repeated = TRUE)
}

as_text <- function(values) if (is.numeric(values)) sprintf("%.15g", values) else as.character(values)

address <- function(server, path, query) {
  values <- unlist(lapply(query, as_text), use.names = FALSE)
  pairs <- sprintf("%s=%s", rep(names(query), lengths(query)), escaped(values))
  query_text <- if (length(pairs)) paste0("?", paste(pairs, collapse = "&"))
  paste0(server$url, "/v1/", paste(escaped(path), collapse = "/"), query_text)
}

headers_for <- function(server, method, wait) {
  key <- keys[[server$handle]] %||% Sys.getenv("CLUPEA_KEY")
  c(
    Authorization = if (nzchar(key)) paste("Bearer", key),
    `Idempotency-Key` = if (method == "POST") unique_text(),
    Prefer = if (is.null(wait)) "respond-async" else paste0("wait=", wait)
  )
}

# A POST keeps one idempotency key through its retries, so nothing is started or uploaded twice.
send <- function(server, method, path, body = NULL, query = list(), wait = NULL) {
  if (!inherits(server, "clupea_server")) {
    fail("The first argument must be a server, from clupea_connect().")
  }
  headers <- headers_for(server, method, wait)
  give_up <- Sys.time() + server$patience
  failures <- 0
  repeat {
    reply <- attempt(method, address(server, path, query), headers, body)
    # A deletion whose answer was lost has happened all the same.
    if (reply$status %in% c(200:299, if (method == "DELETE" && failures) 404)) {
      return(reply$content)
    }
    if (!reply$status %in% c(429, out_of_service) || Sys.time() >= give_up) {
      refuse(reply, server)
    }
    Sys.sleep(0.25 * 2^min(failures, 5))
    failures <- failures + 1
  }
}

attempt <- function(method, url, headers, body) {
  tryCatch(
    {
      # After a redirect, curl would send a POST on as a GET.
      settings <- c(httr::timeout(360), httr::config(followlocation = FALSE))
      reply <- httr::VERB(method, url, settings, httr::add_headers(.headers = headers), body = body)
      list(
        status = httr::status_code(reply),
        content = httr::content(reply, "raw"),
        location = reply$headers[["location"]],
        is_problem = startsWith(reply$headers[["content-type"]] %||% "", "application/problem+json")
      )
    },
    error = function(error) {
      # curl makes an error of the user's interrupt, which must not be tried again.
      if (grepl("Callback aborted|application callback", conditionMessage(error))) {
        signalCondition(structure(list(), class = c("interrupt", "condition")))
        stop("Interrupted.", call. = FALSE)
      }
      list(status = 0, reason = conditionMessage(error), is_problem = FALSE)
    }
  )
}

refuse <- function(reply, server) {
  if (reply$status == 0) {
    fail(sprintf("No answer from %s: %s", server$url, reply$reason))
  }
  if (reply$status %in% 300:399 && !is.null(reply$location)) {
    fail(sprintf("%s redirects to %s. Connect to the server there.", server$url, reply$location))
  }
  if (!reply$is_problem) {
    fail(sprintf("The server answered with the status %d.", reply$status), status = reply$status)
  }
  problem <- from_json(reply$content)
  errors <- as_frame(problem$errors, c("field", "message"))
  fail(problem$detail, "clupea_refusal", status = reply$status, field = errors$field, errors = errors)
}

from_json <- function(bytes, simplify = FALSE) {
  text <- rawToChar(bytes)
  Encoding(text) <- "UTF-8"
  jsonlite::parse_json(text, simplifyVector = simplify)
}

get_json <- function(server, path, ...) {
  from_json(send(server, "GET", path, ...))
}

# Up to `most` items of a list that comes in pages.
listed <- function(server, path, query, most) {
  items <- list()
  repeat {
    page <- get_json(server, path, query = c(query, limit = min(most - length(items), 200)))
    items <- c(items, page$items)
    query$cursor <- page[["next"]]
    if (is.null(query$cursor) || length(items) >= most) {
      return(items)
    }
  }
}

# Some fields of each record as the columns of a data frame, with lists of words joined.
as_frame <- function(records, fields) {
  cell <- function(value) if (is.list(value)) paste(unlist(value), collapse = ", ") else value %||% NA
  columns <- lapply(fields, function(field) {
    unlist(lapply(records, function(record) cell(record[[field]]))) %||% character()
  })
  names(columns) <- fields
  data.frame(columns, check.names = FALSE)
}

# From R values to JSON. R cannot tell one number from a list of one, nor an empty list from an empty
# object, so the JSON Schema of the request settles that.

# A place in a request: its `schema` within `root`, and its dotted `path` for messages.
place_of <- function(root, schema = root, path = character()) {
  list(root = root, schema = schema, path = path)
}

# The plain schemas that a place stands for, with references followed and unions opened.
options_at <- function(place, schema = place$schema) {
  if (!is.null(schema[["$ref"]])) {
    return(options_at(place, place$root[["$defs"]][[basename(schema[["$ref"]])]]))
  }
  choices <- schema[["anyOf"]] %||% schema[["oneOf"]]
  if (is.null(choices)) list(schema) else do.call(c, lapply(choices, options_at, place = place))
}

types_at <- function(place) {
  unlist(lapply(options_at(place), `[[`, "type"))
}

# The place of a field, or for a number that of an item.
inner_place <- function(place, key) {
  found <- lapply(options_at(place), function(schema) {
    if (is.numeric(key)) schema[["items"]] else schema[["properties"]][[key]] %||% schema$additionalProperties
  })
  schema <- list(anyOf = Filter(is.list, found))
  place_of(place$root, schema, c(place$path, if (is.numeric(key)) key - 1 else key))
}

# The names of a table's columns; NULL where no table is taken.
row_fields <- function(place) {
  rows <- Filter(function(schema) isTRUE(schema[["x-row"]]), options_at(inner_place(place, 1)))
  if (length(rows)) names(rows[[1]]$properties)
}

dotted <- function(place) paste(place$path, collapse = ".")

refuse_here <- function(place, message) {
  errors <- data.frame(field = dotted(place), message = message)
  fail(paste0(errors$field, ": ", message), "clupea_refusal", field = errors$field, errors = errors)
}

encode <- function(value, place, server) {
  value <- as_reference(value, place, server)
  if (is.null(value)) {
    "null"
  } else if (inherits(value, "json")) {
    value
  } else if (is.data.frame(value) || is.matrix(value)) {
    encode_rows(value, place, server)
  } else if (is.list(value)) {
    encode_list(value, place, server)
  } else {
    encode_vector(value, place, server)
  }
}

encode_list <- function(value, place, server) {
  keys <- names(value)
  is_object <- !is.null(keys) || (!length(value) && !"array" %in% types_at(place))
  if (anyNA(keys) || !all(nzchar(keys)) || anyDuplicated(keys)) {
    refuse_here(place, "Give each part of the list a name of its own, or none of them.")
  }
  parts <- vapply(seq_along(value), function(at) {
    encode(value[[at]], inner_place(place, if (is_object) keys[at] else at), server)
  }, "")
  if (is_object) as_object(keys, parts) else as_array(parts)
}

# A data frame where no table is taken, such as a study's inputs. A gap is a field left out.
encode_rows <- function(value, place, server) {
  rows <- lapply(seq_len(nrow(value)), function(at) {
    if (is.matrix(value)) {
      return(unname(value[at, ]))
    }
    Filter(function(cell) length(cell) != 1 || !is.na(cell), lapply(value, `[[`, at))
  })
  encode_list(rows, place, server)
}

encode_vector <- function(value, place, server) {
  types <- types_at(place)
  plain <- intersect(types, c("number", "integer", "string", "boolean"))
  if (!is.null(names(value)) && !length(plain) && !"array" %in% types) {
    return(encode_list(as.list(value), place, server))
  }
  cells <- json_cells(value, place)
  if (identical(cells, "null")) {
    message <- sprintf("`%s` is NA, so it is left out: its default applies, if it has one.", dotted(place))
    warning(warningCondition(message, code = "na_input", class = "clupea_warning"))
    return(cells)
  }
  is_list <- inherits(value, "AsIs") || ("array" %in% types && !length(plain))
  if (length(cells) == 1 && !is_list) cells else as_array(cells)
}

# Each value as JSON. 17 digits give back every double exactly.
json_cells <- function(values, place) {
  if (!is.atomic(values) || is.complex(values)) {
    refuse_here(place, sprintf("A %s cannot be sent. Give numbers or text.", class(values)[1]))
  }
  if (is.numeric(values)) {
    if (any(is.infinite(values))) {
      refuse_here(place, sprintf("Value %d is infinite.", which(is.infinite(values))[1]))
    }
    cells <- sprintf("%.17g", as.double(values))
  } else {
    cells <- if (is.logical(values)) tolower(values) else quoted(as.character(values))
  }
  replace(cells, is.na(values), "null")
}

quoted <- function(texts) {
  distinct <- unique(texts)
  written <- vapply(enc2utf8(distinct), function(text) unclass(jsonlite::toJSON(text, auto_unbox = TRUE)), "")
  unname(written[match(texts, distinct)])
}

as_array <- function(parts) {
  structure(paste0("[", paste(parts, collapse = ","), "]"), class = "json")
}

as_object <- function(keys, parts) {
  pairs <- sprintf("%s:%s", quoted(as.character(keys)), parts)
  structure(paste0("{", paste(pairs, collapse = ","), "}"), class = "json")
}

as_bytes <- function(json) charToRaw(enc2utf8(unclass(json)))

# A data frame as an object of columns. Columns that hold lists or matrices are no model's.
frame_json <- function(frame, place) {
  is_plain <- vapply(frame, function(column) is.atomic(column) && length(column) == nrow(frame), TRUE)
  frame <- as.list(frame)[is_plain]
  if (anyDuplicated(names(frame))) {
    refuse_here(place, sprintf("Two columns are named %s.", names(frame)[anyDuplicated(names(frame))]))
  }
  columns <- vapply(names(frame), function(name) {
    as_array(json_cells(frame[[name]], inner_place(place, name)))
  }, "")
  as_object(names(frame), columns)
}

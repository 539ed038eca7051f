number <- list(type = "number")
numbers <- list(type = "array", items = number)
root <- list(properties = list(
  one = number, many = numbers, either = list(anyOf = list(number, numbers)),
  map = list(type = "object", additionalProperties = numbers),
  parts = list(type = "array", items = list(type = "object", properties = list(many = numbers)))
))
json <- function(...) unclass(encode(list(...), place_of(root), NULL))

test_that("NULL is null, and an empty list is what the schema wants", {
  expect_identical(json(predation = NULL), '{"predation":null}')
  expect_identical(json(map = list(), many = list(), parts = numeric()), '{"map":{},"many":[],"parts":[]}')
  expect_identical(json(), "{}")
})

test_that("one value is a list only where a list is wanted", {
  expect_identical(json(one = c(k = 2), many = 2, either = 2), '{"one":2,"many":[2],"either":2}')
  expect_identical(json(either = I(2), map = c(cod = 1)), '{"either":[2],"map":{"cod":[1]}}')
  expect_identical(json(parts = data.frame(many = c(1, NA))), '{"parts":[{"many":[1]},{}]}')
})

test_that("every digit arrives", {
  set.seed(1)
  values <- c(0.1 + 0.2, 1 / 3, 2^53, 1e-300, exp(rnorm(200, sd = 20)))
  expect_identical(unlist(jsonlite::parse_json(json(many = values))$many), values)
})

test_that("factors are their labels, and text stays text", {
  expect_identical(json(a = factor(c("10+", "b\"\n", NA))), '{"a":["10+","b\\"\\n",null]}')
  frame <- data.frame(age = factor(c(10, 2)), size = c(NA, 1.5), ok = c(TRUE, NA))
  expected <- '{"age":["10","2"],"size":[null,1.5],"ok":[true,null]}'
  expect_identical(unclass(frame_json(frame, place_of(NULL))), expected)
})

test_that("what cannot be meant is refused by its field", {
  expect_identical(tryCatch(json(map = list(cod = Inf)), clupea_refusal = function(e) e$field), "map.cod")
  expect_error(json(one = 1, one = 2), class = "clupea_refusal")
  expect_error(json(one = mean), "one: A function")
  expect_warning(json(one = NA), "`one` is NA", class = "clupea_warning")
})

test_that("an address keeps users' text as text", {
  query <- list(label = "a&b=%41", tag = c("x", "\u00e5"), none = NULL, last_row = 1e5)
  expected <- "u/v1/runs/a%2Fb?label=a%26b%3D%2541&tag=x&tag=%C3%A5&last_row=100000"
  expect_identical(address(list(url = "u"), c("runs", "a/b"), query), expected)
})

library(clupea)
library(testthat)
local_edition(3)
server <- clupea_connect(commandArgs(TRUE))
quietly <- function(code) suppressWarnings(code, classes = "clupea_warning")
ages <- rep(1:8, each = 3)
fish <- data.frame(id = paste0("f", 1:24), age = ages, size = 30 * (1 - exp(-0.4 * (ages + 0.5))) + c(-0.1, 0, 0.1))
fit <- clupea_run(server, "growth-curve", list(observations = fish, size_unit = "cm"), label = "Sill & \u00e5l", tags = "r")

test_that("NULL takes predation away", {
  with_cod <- quietly(clupea_run(server, "cohort", example = "baltic-1981"))
  without <- quietly(clupea_run(server, "cohort", list(predation = NULL), example = "baltic-1981"))
  expect_gt(with_cod$summary$eaten, 0)
  expect_equal(without$summary$eaten, 0)
  expect_equal(quietly(clupea_rerun(server, with_cod, list(predation = NULL)))$summary, without$summary)
  expect_true("predation" %in% clupea_compare(server, with_cod, without)$inputs$path)
})

test_that("a data frame may have gaps, factors and further columns", {
  expect_equal(fit$summary$k, 0.4, tolerance = 1e-6)
  gappy <- rbind(fish, data.frame(id = "lost", age = 3, size = NA))
  gappy$age <- factor(gappy$age, levels = 8:1)
  gappy$group <- factor(rep(c("F", "M"), length.out = 25))
  gappy$checked <- TRUE
  expect_warning(run <- clupea_run(server, "growth-curve", list(observations = gappy)), class = "clupea_warning")
  expect_equal(run$warnings$code, "rows_dropped")
  expect_equal(run$summary$k, 0.4, tolerance = 1e-6)
  expect_equal(clupea_table(server, run, "groups")$group, c("F", "M"))
})

test_that("every digit arrives, and one value may be a list", {
  scenario <- list(winf_g = 250, k = 0.1 + 0.2, t0 = -1 / 3, m = 0.2, recruit_age = 2, f_values = 0.3)
  run <- quietly(clupea_run(server, "yield-per-recruit", scenario))
  expect_identical(run$scenario[c("k", "t0", "f_values")], list(k = 0.1 + 0.2, t0 = -1 / 3, f_values = list(0.3)))
  expect_identical(clupea_table(server, clupea_upload(server, fish))$size, fish$size)
})

test_that("a run and its values are references", {
  scenario <- list(
    linf_cm = clupea_ref(fit, "asymptote"), k = fit, t0 = fit, length_weight = list(a = 0.006, b = 3),
    m = 0.2, recruit_age = 1
  )
  run <- quietly(clupea_run(server, "yield-per-recruit", scenario))
  expect_equal(run$provenance$runs[[1]]$id, fit$id)
  scenario[c("linf_cm", "k", "t0")] <- list(30, 0.4, -0.5)
  expect_equal(run$summary$f01, quietly(clupea_run(server, "yield-per-recruit", scenario))$summary$f01, tolerance = 1e-5)
})

test_that("studies and workflows take data frames too", {
  inputs <- list(list(name = "k", paths = "growth.k", values = 0.2))
  sweep <- quietly(clupea_study(server, "sweep", list(model = "cohort", example = "baltic-1981", inputs = inputs)))
  expect_equal(clupea_table(server, sweep, "members")$k, 0.2)
  steps <- list(
    fit = list(model = "growth-curve", scenario = list(observations = fish)),
    cohort = list(model = "cohort", example = "baltic-1981", scenario = list(growth = list(k = clupea_ref("fit", "k"))))
  )
  first <- quietly(clupea_workflow(server, list(steps = steps)))
  patch <- list(steps = list(fit = list(scenario = list(observations = transform(fish, size = 2 * size)))))
  second <- quietly(clupea_rerun(server, first, patch))
  expect_equal(clupea_step(server, second, "fit")$summary$asymptote, 60, tolerance = 1e-6)
})

test_that("refusals name the field, and failures carry the run", {
  refusal <- tryCatch(
    clupea_run(server, "cohort", list(growth = list(k = -1)), example = "baltic-1981"),
    clupea_refusal = identity
  )
  expect_equal(list(refusal$field, refusal$status), list("growth.k", 422))
  expect_match(conditionMessage(refusal), "growth.k")
  long <- clupea_run(server, "shelf-herring", list(years = 200), example = "north-sea", wait = FALSE)
  clupea_cancel(server, long)
  expect_equal(tryCatch(clupea_wait(server, long), clupea_run_failed = function(e) e$run$id), long$id)
})

test_that("runs are printed, plotted, saved, found, renamed and deleted", {
  expect_output(print(fit), "growth-curve, successful.*0\\.400")
  file <- clupea_download(server, fit, "result.xlsx", tempfile())
  expect_identical(readBin(file, "raw", 2), charToRaw("PK"))
  pdf(file)
  plot(fit)
  dev.off()
  expect_gt(file.size(file), 20000)
  expect_equal(clupea_runs(server, q = "& \u00c5L")$id, fit$id)
  expect_equal(clupea_rename(server, fit, tags = "one")$tags, "one")
  clupea_delete(server, fit)
  expect_error(clupea_fetch(server, fit$id), class = "clupea_refusal")
})

library(testthat)
library(clupea)

test_check("clupea")

library(testthat)
library(trialpower)

test_check("trialpower")

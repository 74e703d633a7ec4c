# Does what the caution of this `kind` on the result `x` says to do, with any further arguments.
follow_remedy <- function(x, kind, ...) {
  result <- verify_rows(open_result(x))
  caution <- Find(function(one) one$kind == kind, verification_cautions(result, report_budget))
  expect_match(caution$remedy_code, "^Use `.*which gives")
  expect_no_match(c(caution$problem, caution$remedy_words), "`")
  steps <- regmatches(caution$remedy_code, gregexpr("`[^`]+`", caution$remedy_code))[[1]]
  settings <- toString(gsub("`", "", grep("=", steps, value = TRUE)))
  changes <- c(as.list(str2lang(sprintf("list(%s)", settings)))[-1], list(...))
  call <- result_call(result)
  call[names(changes)] <- changes
  mended <- quietly(eval(call))
  if ("`calibrate_alpha()`" %in% steps) calibrate_alpha(mended) else mended
}

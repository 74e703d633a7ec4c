# The form of this study type on the web page.

wilcox_form <- function() {
  list(example = wilcox_example(), upload = wilcox_upload())
}

wilcox_example <- function() {
  new_example(
    "Tests, biomarkers and mice", "Compare a biomarker's level in two groups",
    "Is a measure such as mutation load higher in those who respond?",
    list(n = 60, prop = 0.4, median_1 = 15, median_2 = 6.4)
  )
}

wilcox_upload <- function() {
  new_upload(c(value = "Biomarker", group = "Group"), c(high = "group"), function(analysis) {
    first <- analysis$data$group == "high"
    median <- function(members) stats::median(analysis$data$value[members])
    list(prop = mean(first), median_1 = median(first), median_2 = median(!first))
  })
}

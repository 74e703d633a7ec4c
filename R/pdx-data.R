# Users' data on a xenograft experiment.

# Returns the `mice` as a simulated experiment has them, their `labels`, and the `reading` of them.
pdx_read_mice <- function(follow_up, treatment) {
  columns <- follow_up$columns
  if (sum(names(columns) == "line") > 1) {
    refuse("The formula must name one column of lines.", argument = "line")
  }
  read <- read_subjects(follow_up, "arm", treatment_or_control, treatment, c("mouse", "mice"))
  arm <- read$subjects$group
  line <- pdx_read_lines(columns$line)
  one_arm <- levels(line)[rowSums(table(line, arm) > 0) == 1]
  list(
    mice = new_study_data(
      "pdx", c(list(line = line, arm = arm), read$subjects[c("time", "event")])
    ),
    labels = read$labels,
    reading = c(
      read$reading,
      paste0(ticked(columns$line$name), " has ", format_count(nlevels(line), "line"), "."),
      if (length(one_arm) > 0) {
        paste0("In one arm only: ", format_list(quoted(one_arm), most = 5), ".")
      }
    )
  )
}

pdx_read_lines <- function(column) {
  line <- read_labels(column)
  if (nlevels(line) > pdx_max_lines || length(line) > pdx_max_mice) {
    refuse(
      paste0(
        "`data` has ", format_count(nlevels(line), "line"), " and ", pdx_count_mice(length(line)),
        ". The limits are ", format_list(format_number(c(pdx_max_lines, pdx_max_mice))), "."
      ),
      "Check that `line` names the column of tumour lines.", "data"
    )
  }
  tell_of_lone_labels(line, column, "mouse")
  line
}

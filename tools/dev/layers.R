# Fails if the files of R/ depend on each other in a circle, if a study type uses another, or if a
# name is defined twice, since R would silently keep the last.
# The register of study types is the one sanctioned way back up.
files <- setdiff(Sys.glob("R/*.R"), "R/studies.R")
code <- lapply(stats::setNames(files, basename(files)), function(file) {
  is_assignment <- function(line) is.call(line) && identical(line[[1]], quote(`<-`))
  lines <- Filter(is_assignment, as.list(parse(file, keep.source = FALSE)))
  # Each definition becomes the body of a function, whose free names codetools can find.
  stats::setNames(
    lapply(lines, function(line) as.function(list(line[[3]]))),
    vapply(lines, function(line) as.character(line[[2]]), "")
  )
})
home <- stats::setNames(rep(names(code), lengths(code)), unlist(lapply(code, names)))
uses <- Map(function(objects, file) {
  names <- unlist(lapply(objects, codetools::findGlobals))
  setdiff(stats::na.omit(home[names]), file)
}, code, names(code))

# Peels off the files that use none that are left, and those that none uses. Circles remain.
tangled <- uses
repeat {
  inner <- names(tangled)[lengths(lapply(tangled, intersect, names(tangled))) > 0]
  inner <- intersect(inner, unlist(tangled))
  if (length(inner) == length(tangled)) break
  tangled <- tangled[inner]
}
problems <- sprintf(
  "%s is in a circle, through %s", names(tangled),
  vapply(lapply(tangled, intersect, names(tangled)), toString, "")
)
problems <- c(problems, sprintf("%s is defined twice", names(home)[duplicated(names(home))]))

source("R/studies.R")
types <- c(setdiff(names(as.list(body(study_types)[[2]])), c("", "sequential")), "custom")
type_of <- function(file) sub("[-.].*", "", file)
for (file in names(code)) {
  foreign <- uses[[file]][type_of(uses[[file]]) %in% setdiff(types, type_of(file))]
  problems <- c(problems, sprintf("%s uses %s, of a study type", file, foreign))
}
writeLines(problems)
quit(status = as.integer(length(problems) > 0))

# The readers of Excel, SAS, Stata and SPSS files are compiled code, which a damaged file can
# crash. They therefore run in an R process of their own.

# `reader(path, ...)`, which may use only base R and packages that it names with `::`.
read_in_process <- function(reader, path, ...) {
  folder <- tempfile()
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  files <- file.path(folder, c("read.R", "job.rds", "reply.rds"))
  environment(reader) <- baseenv()
  saveRDS(list(reader = reader, arguments = list(path, ...), libraries = .libPaths()), files[2])
  writeLines(process_script, files[1])
  suppressWarnings(system2(
    file.path(R.home("bin"), "Rscript"), c("--vanilla", "--default-packages=NULL", shQuote(files)),
    stdout = FALSE, stderr = FALSE, timeout = ceiling(120 + 10 * file.size(path) / 1e6)
  ))
  reply <- tryCatch(readRDS(files[3]), condition = function(problem) {
    list(error = "its reader crashed or did not finish, so the file is probably damaged")
  })
  reply$value %||% stop(reply$error, call. = FALSE)
}

process_script <- c(
  "files <- commandArgs(TRUE)",
  "job <- readRDS(files[1])",
  ".libPaths(job$libraries)",
  "reply <- tryCatch(",
  "  list(value = do.call(job$reader, job$arguments)),",
  "  error = function(error) list(error = conditionMessage(error))",
  ")",
  "saveRDS(reply, files[2], compress = FALSE)"
)

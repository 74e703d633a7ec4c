# Writes the generated files: R/extendr-wrappers.R, NAMESPACE, man/ and inst/AUTHORS.
# Usage: Rscript tools/dev/generate.R <shared library> [package folder]

arguments <- commandArgs(trailingOnly = TRUE)
library_file <- normalizePath(arguments[1])
root <- normalizePath(if (length(arguments) > 1) arguments[2] else ".")

write_wrappers <- function() {
  make <- getNativeSymbolInfo("wrap__make_trialpower_wrappers", dyn.load(library_file))
  code <- strsplit(.Call(make, TRUE, "trialpower"), "\n")[[1]]
  writeLines(
    c("# Generated from src/rust by `make docs`: do not edit.", grep("^rs_", code, value = TRUE)),
    file.path(root, "R", "extendr-wrappers.R")
  )
}

# Every crate in the lock file, since a release tarball holds them all.
write_authors <- function() {
  manifest <- shQuote(file.path(root, "src", "rust", "Cargo.toml"))
  command <- c("metadata", "--locked", "--format-version 1", "--manifest-path", manifest)
  crates <- jsonlite::fromJSON(system2("cargo", command, stdout = TRUE))$packages
  crates <- crates[!is.na(crates$source), ]
  authors <- vapply(crates$authors, function(names) toString(sub(" *<.*", "", names)), "")
  authors <- ifelse(nzchar(authors), authors, paste("the", crates$name, "authors"))
  lines <- sprintf("%s %s (%s): %s", crates$name, crates$version, crates$license, authors)
  header <- "The Rust crates that build and test trialpower, with their licences and authors:"
  path <- file.path(root, "inst", "AUTHORS")
  writeLines(enc2utf8(c(header, "", sort(lines, method = "radix"))), path, useBytes = TRUE)
}

write_wrappers()
write_authors()
suppressPackageStartupMessages(roxygen2::roxygenise(root, load_code = "source"))

# The file behind a `data` that is a path.

max_file_mb <- 1000

# `data` as a data frame. The names in `wanted` help to find a file's header.
open_data <- function(data, wanted, decimal_mark = NULL) {
  if (is.character(data) && length(data) == 1 && !is.na(data)) {
    data <- read_file(data, wanted, decimal_mark)
  }
  if (!is.data.frame(data)) {
    refuse_value("data", "a data frame, or the path of a file", data)
  }
  if (nrow(data) == 0 || ncol(data) == 0) {
    refuse("`data` has no complete row, since it is empty.", argument = "data")
  }
  if (nrow(data) > max_subjects) {
    refuse(paste("`data` has more than", format_number(max_subjects), "rows."), argument = "data")
  }
  data
}

read_file <- function(path, wanted, decimal_mark) {
  if (!isTRUE(tryCatch(utils::file_test("-f", path), condition = function(problem) FALSE))) {
    refuse(
      paste0("`data` must be a data frame or the path of a file, and there is no file ",
             quoted(path), "."),
      paste0("Paths start from the folder ", quoted(getwd()), "."), "data"
    )
  }
  check_file_size(path, file.size(path))
  # Readers take some names for an address or a command, but never a full path.
  full_path <- normalizePath(path)
  data <- tryCatch(
    read_format(full_path, wanted, decimal_mark),
    error = function(error) {
      if (inherits(error, "trialpower_error")) {
        stop(error)
      }
      refuse_file(path, paste("could not be read:", sub("[.]?\\s*$", "", conditionMessage(error))))
    }
  )
  if (is.null(Find(function(column) !all(is.na(unclass(column))), data))) {
    refuse_file(path, "has no rows below its header")
  }
  data
}

read_format <- function(path, wanted, decimal_mark) {
  switch(file_format(path),
    xlsx = read_workbook(check_archive(path), wanted, "xlsx"),
    xls = read_workbook(path, wanted, "xls"),
    sas = read_with_haven(path, "read_sas"),
    xpt = read_with_haven(path, "read_xpt"),
    stata = read_with_haven(path, "read_dta"),
    spss = read_with_haven(path, "read_sav"),
    por = read_with_haven(path, "read_por"),
    gzip = read_gzip(path, wanted, decimal_mark),
    archive = refuse_file(path, "is compressed, but not by gzip", "Unpack it."),
    read_delimited(path, wanted, decimal_mark)
  )
}

check_file_size <- function(path, bytes) {
  if (bytes == 0) {
    refuse_file(path, "is empty")
  }
  if (bytes > max_file_mb * 1e6) {
    refuse_file(
      path,
      paste0("holds ", format_number(ceiling(bytes / 1e6)), " MB, and the limit is ",
             format_number(max_file_mb), " MB"),
      "Read the columns that the analysis needs yourself, and pass the table."
    )
  }
}

# The path of a zip archive, if it is a workbook that unpacks to within the limit.
check_archive <- function(path) {
  parts <- utils::unzip(path, list = TRUE)
  if (!any(grepl("^xl/", parts$Name, useBytes = TRUE))) {
    refuse_file(path, "is a zip archive", "Unpack it, or save it as .xlsx or .csv.")
  }
  check_file_size(path, sum(parts$Length))
  path
}

# The first bytes count for more than the name, since exports often call a text file ".xls".
file_format <- function(path) {
  start <- readBin(path, "raw", 16)
  signatures <- list(
    xlsx = c(0x50, 0x4b, 0x03, 0x04), xls = c(0xd0, 0xcf, 0x11, 0xe0),
    gzip = c(0x1f, 0x8b), archive = c(0xfd, 0x37, 0x7a, 0x58), archive = "BZh91AY",
    xpt = "HEADER RECORD", stata = "<stata_dta>", spss = "$FL"
  )
  opens_with <- function(signature) {
    bytes <- if (is.character(signature)) charToRaw(signature) else as.raw(signature)
    identical(start[seq_along(bytes)], bytes)
  }
  by_name <- c(sas7bdat = "sas", dta = "stata", por = "por")[tolower(tools::file_ext(path))]
  c(names(Filter(opens_with, signatures)), stats::na.omit(by_name), "text")[[1]]
}

read_with_haven <- function(path, reader) {
  need_package("haven", "to read a SAS, Stata or SPSS file")
  read <- function(path, reader) as.data.frame(getExportedValue("haven", reader)(path))
  read_in_process(read, path, reader)
}

# Reads a copy of the file that is unpacked, as far as the limit.
read_gzip <- function(path, wanted, decimal_mark) {
  folder <- tempfile()
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  copy <- file.path(folder, sub("(.)[.]gz$", "\\1", basename(path), ignore.case = TRUE))
  size <- tryCatch(unpack(path, copy), warning = function(warning) NA)
  if (isTRUE(size > 0)) check_file_size(path, size)
  if (is.na(size) || !is_whole_gzip(path, size)) {
    refuse_file(path, "is damaged or cut short", "Copy or download it again.")
  }
  if (file_format(copy) == "gzip") {
    refuse_file(path, "is compressed twice", "Unpack it.")
  }
  read_format(copy, wanted, decimal_mark)
}

# Returns the number of bytes.
unpack <- function(path, copy) {
  from <- gzfile(path, "rb")
  on.exit(close(from))
  to <- file(copy, "wb")
  on.exit(close(to), add = TRUE)
  size <- 0
  while (size <= max_file_mb * 1e6 && length(bytes <- readBin(from, "raw", 2^22)) > 0) {
    writeBin(bytes, to)
    size <- size + length(bytes)
  }
  size
}

# R gives the first rows of a file that is cut short, in silence. A whole one ends with its
# unpacked `size`, or with that of its last part if it has several.
is_whole_gzip <- function(path, size) {
  bytes <- readBin(path, "raw", file.size(path))
  stated <- sum(as.integer(utils::tail(bytes, 4)[1:4]) * 256^(0:3))
  has_parts <- function() length(grepRaw(as.raw(c(0x1f, 0x8b, 8)), bytes, 2, fixed = TRUE)) > 0
  stated == size || (stated < size && has_parts())
}

# Excel files.

# The table of the sheet whose header has the most of the `wanted` names.
read_workbook <- function(path, wanted, format) {
  need_package("readxl", "to read an Excel file")
  reader <- paste0("read_", format)
  tops <- read_in_process(read_sheet_tops, path, reader, header_search_rows)
  readings <- lapply(tops, function(top) {
    cells <- do.call(cbind, unname(top$text))
    lapply(seq_len(NROW(cells)), function(i) cells[i, ])
  })
  if (all(lengths(readings) == 0)) {
    refuse_file(path, "is empty")
  }
  header <- find_header(unname(readings), wanted, of_one_text = FALSE)
  if (length(tops) > 1) {
    name <- quoted(names(tops)[header$reading])
    notify(paste0("Read the sheet ", name, ", of ", length(tops), " in the workbook."))
  }
  data <- read_in_process(read_sheet, path, reader, header$reading, header$row)
  structure(data, serial_origin = serial_origin(tops[[header$reading]]))
}

# The columns of the first `rows` of each sheet, read as `text`, as `numeric` and as `date`.
read_sheet_tops <- function(path, reader, rows) {
  sheets <- readxl::excel_sheets(path)
  names(sheets) <- sheets
  lapply(sheets, function(sheet) {
    lapply(c(text = "text", numeric = "numeric", date = "date"), function(type) {
      as.list(getExportedValue("readxl", reader)(
        path, sheet, readxl::cell_rows(c(1, rows)), col_names = FALSE, col_types = type,
        .name_repair = "minimal"
      ))
    })
  })
}

# A guess from every row keeps a column with one odd cell as text, which is then checked.
read_sheet <- function(path, reader, sheet, header) {
  as.data.frame(getExportedValue("readxl", reader)(
    path, sheet, readxl::cell_rows(c(header, NA)), guess_max = 2^20, .name_repair = "minimal"
  ))
}

# The day that a workbook numbers 0, which is in 1899 or 1904. A date in a column of mixed cells
# comes as its number. readxl does not tell the system, but applies it to cells read as dates.
serial_origin <- function(top) {
  numbers <- unlist(top$numeric, use.names = FALSE)
  days <- unlist(lapply(top$date, as.double), use.names = FALSE) / 86400
  # Excel counts a 29 February 1900, so its first numbers are out of step.
  known <- which(numbers > 61 & numbers < 1e5 & !is.na(days))
  if (length(known) > 0) round(days[known[1]] - numbers[known[1]])
}

# Generated from src/rust by `make docs`: do not edit.
rs_gep_job <- function(rows, blocks) .Call(wrap__rs_gep_job, rows, blocks)
rs_gep_draw <- function(row) .Call(wrap__rs_gep_draw, row)
rs_gep_analyze <- function(data, settings) .Call(wrap__rs_gep_analyze, data, settings)
rs_job_advance <- function(job, settings) .Call(wrap__rs_job_advance, job, settings)
rs_job_tallies <- function(job) .Call(wrap__rs_job_tallies, job)

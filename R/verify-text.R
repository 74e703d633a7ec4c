# The verification of a result, in words.

# The sentences of a paragraph on the true error rates of a scenario.
verification_sentences <- function(result) {
  result <- with_rows(result, 1)
  row <- result$rows
  route <- verification_routes(result)
  type1 <- function() paste0(format_error_rate(row$type1), error_text(row, "type1"))
  has_actual <- !is.na(row[["power_actual"]] %||% NA)
  c(
    if (!is.na(row[["target_alpha"]] %||% NA)) {
      paste0(
        "The nominal level of ", format_number(row$alpha), " was calibrated by ",
        if (route %in% c("exact", "enumeration")) "enumeration" else "simulation",
        " under the stated assumptions, for a true type I error of ",
        format_percent(promised_level(result)), "."
      )
    },
    if (route == "exact") {
      paste0(
        "The type I error is ", format_percent(signif(row$type1, 3)), ". It and the power are ",
        "exact, from an enumeration of the outcomes."
      )
    } else if (route == "enumeration") {
      paste0(
        "An enumeration of the outcomes shows that the test has a type I error of ", type1(),
        " and an actual power of ", format_chance(row$power_actual), "."
      )
    } else if (!is.na(row[["type1_nsim"]] %||% NA)) {
      simulated <- format_count(row$type1_nsim, "simulated study", "simulated studies")
      if (has_actual) {
        paste0(
          "The test itself was run on ", simulated, " under each hypothesis: its type I error is ",
          type1(), ", and its actual power is ", format_chance(row$power_actual),
          error_text(row, "power_actual"), "."
        )
      } else {
        paste0("In ", simulated, " under the null hypothesis, the type I error is ", type1(), ".")
      }
    },
    if (is_inconclusive(result)) inconclusive_text(result),
    if (!is.null(result$study$verification)) result$study$verification$reason(row)
  )
}

inconclusive_text <- function(result) {
  nsim <- max(replicates_for(result, 200), 4 * result$rows$type1_nsim)
  paste0(
    "This verification is inconclusive: its replicates are too few to rule out a shortfall. ",
    "Use `verify_design()` with `nsim = ", format_fixed(min(nsim, max_replicates), 0), "`."
  )
}

# What a print says of the rows that it shows no true error rates for.
verification_remarks <- function(result) {
  verification <- result$study$verification
  c(
    if (!is.null(verification)) {
      unique(unlist(map_rows(utils::head(result$rows, 10), verification$reason)))
    },
    if (any(!pending_routes(result) %in% c("none", "exact"))) {
      "Not verified yet: verify_design() gives the true type I error and power."
    },
    if (any(is_inconclusive(result))) {
      inconclusive_text(with_rows(result, which(is_inconclusive(result))))
    }
  )
}

# The cautions on the rows that fall short. The `most` worst share the `budget` for their remedies.
# `name(i)` introduces row `i` where there are several.
shortfall_cautions <- function(result, budget, name, most = 3) {
  short <- which(falls_short(result))
  if (length(short) == 0) {
    return(NULL)
  }
  shown <- sort(utils::head(union(worst_shortfall(result), short), most))
  cautions <- vapply(shown, function(i) {
    caution <- shortfall_caution(with_rows(result, i), budget / length(shown))
    if (nrow(result$rows) > 1) paste0(name(i), ": ", caution) else caution
  }, "")
  rest <- setdiff(short, shown)
  c(cautions, if (length(rest) > 0) {
    paste0("Also falling short: ", format_list(name(rest), most = 20), ".")
  })
}

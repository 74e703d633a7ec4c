# The report's sensitivity analysis. The first few scenarios share one table, and the first has the
# plot.

sensitivity_blocks <- function(result, scenarios) {
  # A power against its one varying assumption is that analysis already.
  varying <- setdiff(typed_inputs(result), "label")
  told <- if (is.null(result$solved) && length(varying) == 1) column_label(result, varying)
  moves <- lapply(utils::head(scenarios, most_detailed), function(scenario) {
    moves <- sensitivity(scenario)
    moves[!moves$label %in% told, , drop = FALSE]
  })
  all <- do.call(rbind, moves)
  if (NROW(all) == 0) {
    return(NULL)
  }
  chance <- result$verb$chance_word
  # An assumption that matters in one scenario is shown in all.
  is_shown <- function(moves) moves$label %in% all$label[all$matters]
  shown <- which(vapply(moves, function(moves) any(is_shown(moves)), NA))
  tables <- lapply(moves[shown], function(moves) {
    sensitivity_columns(moves[is_shown(moves), , drop = FALSE], chance)
  })
  headings <- scenario_headings(result, scenarios)[shown]
  c(
    if (length(shown) > 0) {
      caption <- sensitivity_caption(all[is_shown(all), , drop = FALSE], scenarios, chance)
      stacked_table_block(tables, headings, caption)
    },
    text_blocks(slight_assumptions_text(all[!is_shown(all), , drop = FALSE], chance), "note"),
    tornado_block(moves[[1]], chance, several = length(scenarios) > 1)
  )
}

sensitivity_columns <- function(moves, chance) {
  end <- function(name, value, power, month) {
    month <- ifelse(is.finite(month), month_text(month, moves$month), "never")
    columns <- list(
      value, ifelse(is.na(power), no_value, format_chance(power)),
      ifelse(is.na(moves$month), no_value, month)
    )
    stats::setNames(columns, c(name, capitalise(chance), "Final analysis (month)"))
  }
  c(
    list(Assumption = moves$label, Assumed = moves$assumed),
    end("Lower value", moves$low, moves$at_low, moves$month_low),
    end("Higher value", moves$high, moves$at_high, moves$month_high)
  )
}

# A date is only roughly known, so it is in whole months unless the `assumed` trial is short.
month_text <- function(month, assumed = month) {
  format_fixed(month, assumed < 12 & !is.na(assumed))
}

sensitivity_caption <- function(moves, scenarios, chance) {
  waits <- any(!is.na(moves$month))
  caption_of(
    paste0(
      "The ", chance, " at the chosen size, as one assumption moves and the others stay.",
      if (length(scenarios) == 1) {
        paste0(
          " As assumed it is ", format_chance(moves$reached[1]),
          if (waits) paste(", with the final analysis at month", month_text(moves$month[1])), "."
        )
      }
    ),
    first_scenarios_text(scenarios),
    if (any(moves$is_actual)) {
      paste0(
        if (all(moves$is_actual)) "This is" else "Where the stated power misleads, this is",
        " the actual power of the test, without any opposite conclusion."
      )
    },
    if (waits) "The analysis waits for its events, so a change in their pace moves its date.",
    if (any(!is.na(moves$nsim))) {
      studies <- format_number(min(moves$nsim, na.rm = TRUE))
      paste("Each figure rests on", studies, "simulated studies.")
    },
    if (anyNA(c(moves$at_low, moves$at_high))) {
      "A dash marks a value at which the study cannot be completed as planned."
    }
  )
}

slight_assumptions_text <- function(moves, chance) {
  moves <- moves[!duplicated(moves$label), , drop = FALSE]
  if (nrow(moves) > 0) {
    ranges <- paste0(mid_sentence(moves$label), " from ", moves$low, " to ", moves$high)
    paste0(
      "The ", chance, " changes by less than one percentage point",
      if (any(!is.na(moves$month))) ", and the date by less than a month,", " with ",
      format_list(ranges, "or with"), "."
    )
  }
}

# One bar compares nothing, so a figure is drawn only if two assumptions move it.
tornado_block <- function(moves, chance, several) {
  bars <- function(is_moved, title, low, high, assumed, scale) {
    if (sum(is_moved) > 1) {
      values <- lapply(moves[c(low, high, assumed)], `*`, scale)
      names(values) <- c("low", "high", "assumed")
      has_bar <- moves$matters & (values$low != values$high) %in% c(TRUE, NA)
      data.frame(label = tornado_labels(moves), panel = title, values)[has_bar, ]
    }
  }
  title <- paste(capitalise(chance), "(%)")
  bars <- rbind(
    bars(moves$moves_power, title, "at_low", "at_high", "reached", 100),
    bars(moves$moves_month, "Month of the final analysis", "month_low", "month_high", "month", 1)
  )
  if (!is.null(bars)) {
    caption <- paste0(
      "The influence of each assumption", if (several) " of scenario 1", " on ",
      format_list(ifelse(unique(bars$panel) == title, paste("the", chance), "the date")),
      ". The line marks the value as assumed."
    )
    figure_block(plot_tornado(bars), caption, height = 0.55 + 0.21 * length(unique(bars$label)))
  }
}

# An assumption with its range, unless that is of several values.
tornado_labels <- function(moves) {
  range <- paste0(": ", moves$low, " to ", moves$high)
  range[grepl(", ", range, fixed = TRUE)] <- ""
  paste0(sub(": ", ", ", moves$label, fixed = TRUE), range)
}

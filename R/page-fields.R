# The fields of a study's form, from its declaration and its parameters.

# The study types that have a form, in the register's order, with that `form` and its `fields`.
page_studies <- function() {
  rlang::env_cache(described_studies, "on the page", {
    studies <- sapply(names(study_types()), find_study, simplify = FALSE)
    studies <- c(studies, analysis_pages())
    lapply(Filter(function(study) !is.null(study$form), studies), function(study) {
      study$form <- study$form()
      study$verbs <- study$verbs[!names(study$verbs) %in% study$form$without]
      if (!is.null(study$form$upload)) {
        fun <- study$form$upload$fun %||% paste0("analyze_", study$name)
        study$form$upload[c("fun", "arguments")] <- list(fun, names(formals(get(fun, topenv()))))
      }
      c(study, list(fields = form_fields(study)))
    })
  })
}

# The sections that every form may have, beside its own. The last three are folded.
usual_sections <- c(
  aim = "Size and power", analysis = "The analysis", more = "More",
  names = "Names for the documents", calculation = "The calculation"
)

# What these fields are like in every form.
usual_fields <- function() {
  list(
    sides = form_field("sides", choices = sides_labels),
    ratio = form_field("ratio", notation = "ratio"),
    attr_rate = form_field("attr_rate", stand_in = 0),
    # A link must give the same answer every time.
    seed = form_field("seed", stand_in = 1)
  )
}

# The fields by key, in the order of the form. Each is shown for its `verbs`, if any condition in
# its `when` holds. Its `text` is the example's.
form_fields <- function(study) {
  known <- parameter_fields(study)
  listed <- listed_fields(study$form$sections, known)
  rest <- listed_fields(usual_places(study, known, listed), known)
  fields <- list()
  for (mention in c(listed, rest)) {
    key <- mention$key
    field <- fields[[key]] %||% with_entries(known[[key]], usual_fields()[[key]])
    mention$when <- c(field$when, mention$when)
    mention$section <- field$section %||% mention$section
    fields[[key]] <- with_entries(field, mention)
  }
  order <- c(usual_sections[1], setdiff(names(study$form$sections), usual_sections),
             usual_sections[-1])
  fields <- fields[order(match(vapply(fields, `[[`, "", "section"), order))]
  fields <- lapply(fields, finish_field, study)
  links <- condition_links(fields)
  for (key in names(Filter(is_ways, fields))) {
    options <- names(fields[[key]]$choices)
    fields[[key]]$under <- sapply(options, keys_under, key = key, links = links, simplify = FALSE)
    # A menu of ways is of use only to the verbs that take one of its fields.
    inner <- Filter(Negate(is_ways), fields[unlist(fields[[key]]$under)])
    fields[[key]]$verbs <- unique(unlist(lapply(inner, `[[`, "verbs")))
  }
  fields
}

with_entries <- function(field, entries) {
  replace(as.list(field), names(entries), entries)
}

is_ways <- function(field) {
  !is.null(field$fills)
}

# A field for each input column of any verb, with its parameter `by_verb`. A structured value has
# one for each argument of its constructor, which knows its `whole`.
parameter_fields <- function(study) {
  fields <- list()
  for (verb in study$verbs) {
    parameters <- verb_parameters(verb)
    for (argument in names(parameters)) {
      parameter <- parameters[[argument]]
      column <- parameter$column %||% argument
      own <- list(key = column, argument = argument, parameter = parameter)
      for (field in c(list(own), part_fields(column, parameter, verb))) {
        if (field$parameter$kind != "structured") {
          fields[[field$key]] <- fields[[field$key]] %||% field
          fields[[field$key]]$by_verb[[verb$name]] <- field$parameter
        }
      }
    }
  }
  fields
}

part_fields <- function(column, parameter, verb) {
  structure <- parameter$structure
  own <- Filter(function(part) parameter$in_form && part$in_form, structure$parameters)
  own <- own[setdiff(names(own), inherited_parts(verb))]
  Map(function(part, name) {
    list(
      key = paste0(column, ".", name), argument = name, parameter = part, whole = column,
      first = structure$example[[name]], replaces = parameter$replaces
    )
  }, own, names(own))
}

# An interim plan takes its level and power from the trial that it is part of.
inherited_parts <- function(verb) {
  if ("alpha" %in% names(verb_parameters(verb))) c("alpha", "sides", "power")
}

# Every mention of a field in the `sections`.
listed_fields <- function(sections, known) {
  wholes <- vapply(known, function(field) field$whole %||% "", "")
  unlist(recursive = FALSE, unname(Map(function(items, section) {
    unlist(recursive = FALSE, lapply(mentioned_fields(items), function(mention) {
      is_whole <- mention$key %in% setdiff(wholes, names(known))
      keys <- if (is_whole) names(known)[wholes == mention$key] else mention$key
      lapply(keys, function(key) with_entries(mention, list(key = key, section = section)))
    }))
  }, sections, names(sections))))
}

# Sections for the fields that a form does not list.
usual_places <- function(study, known, listed) {
  columns <- vapply(known, function(field) field$whole %||% field$key, "")
  is_asked <- vapply(known, function(field) field$parameter$in_form, NA)
  left <- setdiff(columns[is_asked], columns[vapply(listed, `[[`, "", "key")])
  places <- list(
    aim = c("n", "target_power", "target_accuracy"), analysis = c("test", "alpha", "sides"),
    calculation = c("method", "nsim", "seed")
  )
  more <- lapply(setdiff(left, unlist(places)), function(key) {
    if (key %in% names(known)) {
      return(key)
    }
    label <- study$parameters[[key]]$label
    ways(paste0(key, "_by"), label, none = way("none"), given = way("as follows", key))
  })
  places <- lapply(places, function(usual) as.list(intersect(usual, left)))
  places$more <- more
  places$names <- unname(Map(function(key, label) {
    form_field(key, parameter = new_parameter("text", label, label))
  }, study$form$names, naming_fields[study$form$names]))
  if (!is.null(study$form$upload$values)) {
    # It is not seen. It holds a pilot's counts and estimates, so that a link credits the pilot too.
    pilot <- form_field("pilot", parameter = new_parameter("text", "Pilot", ""))
    places$names <- c(places$names, list(pilot))
  }
  if (!is.null(study$verification) && "alpha" %in% names(known)) {
    calibrated <- form_field(
      "calibrated", hint = "Finds the nominal level at which the true type I error is as stated",
      parameter = flag_parameter("Calibrate the significance level", "", default = FALSE)
    )
    # A verb whose answer has several parts lists exact designs, which need no calibration.
    verbs <- Filter(function(verb) {
      is.null(verb$part) && "alpha" %in% names(verb_parameters(verb))
    }, study$verbs)
    if (length(verbs) > 0) {
      places$calculation <- c(places$calculation, list(shown_if("verb", names(verbs), calibrated)))
    }
  }
  stats::setNames(places, usual_sections[names(places)])
}

finish_field <- function(field, study) {
  if (is_ways(field)) {
    field$parameter <- choice_parameter(field$label, "", field$choices)
    field$first <- names(field$choices)[1]
  }
  parameter <- field$parameter
  if (is.null(parameter)) {
    stop("The form of ", study$name, " lists ", field$key, ", which is no parameter.")
  }
  field$replaces <- field$replaces %||% parameter$replaces
  field$verbs <- field$verbs %||% names(field$by_verb %||% study$verbs)
  field$name <- field$label %||% parameter$label
  field$label <- plain_label(replace(parameter, "label", field$name))
  field$choices <- field$choices %||% parameter$choice_labels
  field$notation <- field$notation %||% if (parameter$kind == "probability") "percent" else "number"
  value <- c(study$form$example, seed = 1)[[field$key]] %||% field$first
  default <- unlist(parameter$default)
  # A default without end, or with endless digits, reads better as what an empty field stands for.
  is_plain <- !is.numeric(default) || all(is.finite(default) & default == signif(default, 6))
  field$text <- field_text(value %||% if (is_plain) default, field)
  field
}

# A row for each `value` of a `menu` that shows the field `key`.
condition_links <- function(fields) {
  links <- lapply(unname(fields), function(field) {
    lapply(Filter(length, field$when), function(when) cbind(when$key, when$values, field$key))
  })
  links <- do.call(rbind, c(list(character(3)), unlist(links, recursive = FALSE)))
  list(menu = links[, 1], value = links[, 2], key = links[, 3])
}

# The keys of the fields that the menu `key` may show, at any depth, when it has this `value`.
keys_under <- function(value, key, links) {
  keys <- character()
  found <- links$key[links$menu == key & links$value == value]
  while (length(found) > 0) {
    keys <- union(keys, found)
    found <- setdiff(links$key[links$menu %in% found], keys)
  }
  keys
}

# The fields that the form shows in this `state`. form.js follows the same rule.
shown_fields <- function(study, state) {
  is_shown <- function(field) {
    state[["verb"]] %in% field$verbs && !is.null(Find(holds, field$when))
  }
  holds <- function(when) {
    length(when) == 0 || (state[[when$key]] %in% when$values &&
                            (when$key == "verb" || is_shown(study$fields[[when$key]])))
  }
  Filter(is_shown, study$fields)
}

# The first text of every field of a study's form, by key.
example_state <- function(study) {
  c(study = study$name, verb = study$form$verb, vapply(study$fields, `[[`, "", "text"))
}

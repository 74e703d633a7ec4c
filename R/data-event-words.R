# The words for an outcome.

# A flag answers the question in the column's name. The other words say what happened.
yes_words <- c("yes", "y", "true", "t")
no_words <- c("no", "n", "false", "f")
event_words <- c(
  "event", "dead", "died", "death", "deceased", "recurrence", "recurred", "relapse", "relapsed",
  "progression", "progressed", "recurred/progressed", "toxic", "toxicity", "dlt", "response",
  "responder", "responded"
)
no_event_words <- c(
  "none", "censored", "censor", "alive", "living", "diseasefree", "disease free",
  paste(c("no", "not", "non"), rep(event_words, each = 3)), paste(event_words, "free")
)

# 1 or 0 for a word that plainly means an event or none, and otherwise NA. `yes` is the meaning
# of a flag that is set.
event_meaning <- function(words, yes = 1L) {
  known <- list(event_words, no_event_words, yes_words, no_words)
  rep(c(1L, 0L, yes, 1L - yes), lengths(known))[
    match(gsub("[-_]", " ", text_key(words)), unlist(known))
  ]
}

death_words <- c("dead", "died", "death", "deceased")
response_codes <- c("cr", "pr", "complete response", "partial response", "scr", "vgpr", "cri")

# Simulated data: see ?pdx_pilot. Each row of times is one line, with its four controls first.
pdx_pilot <- data.frame(
  line = factor(rep(1:6, each = 8)),
  arm = rep(0:1, each = 4, times = 6),
  time = c(
    31.0, 25.8, 48.6, 27.6, 14.7, 60.0, 17.1, 31.5,
    29.2, 31.5, 28.0, 41.6, 56.0, 26.9, 39.3, 33.5,
    60.0, 60.0, 60.0, 60.0, 60.0, 60.0, 19.1, 59.8,
    12.7, 25.4, 26.8, 18.7, 12.7, 23.5, 41.1, 60.0,
    49.3, 54.0, 60.0, 37.1, 56.8, 52.9, 60.0, 60.0,
    17.4, 43.8, 10.1, 34.2, 22.1, 12.3, 33.9, 35.3
  )
)
pdx_pilot$event <- as.integer(pdx_pilot$time < 60)

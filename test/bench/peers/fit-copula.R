# Rscript fit-copula.R CASE FAMILY STRUCTURE FILE: times one fit by R's copula package, and prints it as JSON.
suppressMessages(library(copula))
given <- setNames(as.list(commandArgs(trailingOnly = TRUE)), c("case", "family", "structure", "file"))
history <- as.matrix(read.csv(given$file, header = FALSE))
series <- ncol(history)
model <- if (given$family == "t") tCopula(dim = series, dispstr = given$structure) else claytonCopula(dim = series)

# COPULA.FIT gives no variance of its estimate here, so R is spared it too.
fit <- function() fitCopula(model, pobs(history), method = "mpl", estimate.variance = FALSE)
seconds <- c()
while (sum(seconds) < 3) seconds <- c(seconds, system.time(fitted <- fit())[["elapsed"]])
cat(sprintf('{"case": "%s", "ms": %f, "logLikelihood": %f}\n', given$case, 1000 * median(seconds), logLik(fitted)))

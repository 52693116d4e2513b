# For each level, the mean of all the patients' curves at their first values.
analyse_cox_prediction <- function(rows) each_model(rows, all.vars(ask$terms), standardised_curves)

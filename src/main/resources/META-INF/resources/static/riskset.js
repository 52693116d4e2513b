"use strict";

// An error summary or a confirmation is read out first.
document.querySelector("[data-focus]")?.focus();

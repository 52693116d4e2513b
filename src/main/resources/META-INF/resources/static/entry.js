"use strict";

// Guides typing: dates read back in words, fields that depend on others, and the keyboard. The
// server checks all of it again.
(() => {
  const words = document.body.dataset;
  const language = document.documentElement.lang;
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const nameOf = (date, part) => date.toLocaleDateString(language, { [part]: "long", timeZone: "UTC" });
  const months = Array.from({ length: 12 }, (_, month) => plain(nameOf(new Date(Date.UTC(2020, month)), "month")));

  function relativeDate(text) {
    const daysAgo = [words.todayWord, words.yesterdayWord].findIndex((word) => text && word.startsWith(text));
    return daysAgo < 0 ? null : new Date(Date.parse(words.today) - daysAgo * 86400000);
  }

  // Reads what TypedDate.java reads.
  function parseDate(typed) {
    const text = plain(typed.trim());
    const parts =
      text.match(/^(\d{4})-(\d\d)-(\d\d)$/)?.slice(1).reverse() ??
      (
        text.match(/^(\d\d)(\d\d)(\d{4})$/) ??
        text.match(/^(\d\d?)[-/. ]+(?:de )?(\d\d?|\p{L}{3,})[-/., ]+(?:de )?(\d{4})$/u)
      )?.slice(1);
    if (!parts) {
      return relativeDate(text);
    }
    const [day, name, year] = parts;
    const month = /\d/.test(name) ? name - 1 : months.findIndex((each) => each.startsWith(name));
    const date = new Date(Date.UTC(year, month, day));
    return year >= 1000 && date.getUTCMonth() === month && date.getUTCDate() === Number(day) ? date : null;
  }

  function readBack(part) {
    const date = parseDate(part.querySelector("input").value);
    const said = date && [nameOf(date, "weekday"), date.getUTCDate(), nameOf(date, "month"), date.getUTCFullYear()];
    const text = date ? words.dateInWords.replace(/#/g, () => said.shift()) : words.dateHelp;
    const line = part.querySelector(".read-back");
    if (line.textContent !== text) {
      line.textContent = text;
    }
  }

  // "Today" becomes the date that was read back, so a save after midnight records the same day.
  function settleRelativeDates() {
    for (const input of document.querySelectorAll("[data-date] input")) {
      const date = relativeDate(plain(input.value.trim()));
      if (date) {
        input.value = date.toISOString().slice(0, 10).split("-").reverse().join("/");
      }
    }
  }

  // A rule is a ShowRule. An unknown or unreadable value rules nothing out.
  function holds({ control, test, operand, otherwise }, sent) {
    const values = sent.getAll(control).filter((value) => value.trim());
    if (values.length === 0) {
      return otherwise === "true";
    }
    if (values[0].trim() === "?") {
      return true;
    }
    const number = Number(values[0].replace(",", "."));
    const bound = Number(operand);
    const comparisons = {
      "=": number === bound,
      "!=": number !== bound,
      ">": number > bound,
      ">=": number >= bound,
      "<": number < bound,
      "<=": number <= bound,
    };
    const levels = {
      among: operand.split("\n").includes(values[0]),
      ticked: values.includes(operand),
      unticked: !values.includes(operand),
      any: true,
    };
    return levels[test] ?? (Number.isNaN(number) || comparisons[test]);
  }

  // A hidden field is not sent, so hiding one may decide another. The passes are limited, since two
  // fields may rule each other out.
  function showFieldsThatApply() {
    const parts = [...document.querySelectorAll(".input:has(> [data-control])")];
    for (let pass = 0, changed = parts.length > 0; changed && pass < 10; pass++) {
      const sent = new FormData(parts[0].closest("form"));
      changed = false;
      for (const part of parts) {
        const hidden = ![...part.querySelectorAll("[data-control]")].every((rule) => holds(rule.dataset, sent));
        changed ||= hidden !== part.hidden;
        part.hidden = hidden;
        part.querySelectorAll("input, select, textarea").forEach((control) => (control.disabled = hidden));
      }
    }
  }

  function start() {
    document.querySelectorAll("[data-date]").forEach(readBack);
    document.querySelectorAll("[data-print]").forEach((button) => (button.hidden = false));
    showFieldsThatApply();
    if (!document.querySelector("[data-focus]")) {
      document.querySelector("[data-start] :is(input:not([type=hidden]), select, textarea):enabled")?.focus();
    }
  }

  // Enter goes down a column of the ward round, and from its last row to the button.
  function moveDown(control) {
    const cell = control.closest("td");
    for (let row = cell.parentElement.nextElementSibling; row; row = row.nextElementSibling) {
      const next = row.cells[cell.cellIndex].querySelector(":is(input, select):enabled");
      if (next) {
        return next.focus();
      }
    }
    control.form.querySelector(":scope > button").focus();
  }

  document.addEventListener("keydown", (event) => {
    const control = event.target;
    if (event.key !== "Enter" || event.isComposing || !control.form?.matches("[data-keep]")) {
      return;
    }
    if (control.matches(".round :is(input, select)")) {
      event.preventDefault();
      moveDown(control);
    } else if (control.matches("select") || (control.matches("textarea") && (event.ctrlKey || event.metaKey))) {
      event.preventDefault();
      control.form.requestSubmit();
    }
  });

  document.addEventListener("input", ({ target }) => {
    if (target.matches("[data-date] input")) {
      readBack(target.closest("[data-date]"));
    } else if (target.matches(".input [type=checkbox]:checked")) {
      const standsAlone = (box) => ["(none)", "?"].includes(box.value);
      for (const box of target.closest("fieldset").querySelectorAll("input")) {
        box.checked &&= box === target || !(standsAlone(box) || standsAlone(target));
      }
    }
    showFieldsThatApply();
  });
  // The key for today or yesterday replaces a whole date, wherever the caret is.
  document.addEventListener("beforeinput", ({ target, data }) => {
    if (target.matches("[data-date] input") && /\d/.test(target.value) && parseDate(target.value) && relativeDate(plain(data ?? ""))) {
      target.select();
    }
  });
  document.addEventListener("focusin", ({ target }) => target.matches("[data-date] input") && target.select());
  document.addEventListener("focusout", settleRelativeDates);
  document.addEventListener("submit", settleRelativeDates, true);
  document.addEventListener("click", ({ target }) => target.matches("[data-print]") && print());
  document.addEventListener("riskset:shown", start);
  start();
})();

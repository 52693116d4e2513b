"use strict";

// htmx notes each page's address, which may have a patient's id. Its history is off, so it needs none.
try {
  sessionStorage.removeItem("htmx-current-path-for-history");
} catch {
  // A browser that forbids storage has nothing to remove.
}

// An error summary or a confirmation is read out first.
document.querySelector("[data-focus]")?.focus();
document.addEventListener("htmx:afterSettle", (event) => {
  const part = event.detail.elt;
  (part.matches("[data-focus]") ? part : part.querySelector("[data-focus]"))?.focus();
});

// data-when="type=entry change" shows an element only while that field has one of those values.
function showWhatApplies() {
  for (const part of document.querySelectorAll("[data-when]")) {
    const [name, values] = part.dataset.when.split("=");
    part.hidden = !values.split(" ").includes(part.closest("form").elements[name].value);
  }
}
document.addEventListener("change", showWhatApplies);
showWhatApplies();

// saving.js has put the server's answer in the page.
document.addEventListener("riskset:shown", () => {
  showWhatApplies();
  document.querySelector("[data-focus]")?.focus();
});

document.addEventListener("htmx:configRequest", (event) => {
  const heard = document.getElementById("live")?.dataset.position;
  if (heard) {
    event.detail.parameters.position = heard;
  }
  if ("automatic" in event.detail.elt.dataset) {
    event.detail.headers["Riskset-Automatic"] = "true";
  }
});
document.addEventListener("htmx:beforeSwap", (event) => {
  if ([409, 422].includes(event.detail.xhr.status)) {
    event.detail.shouldSwap = true;
    event.detail.isError = false;
  }
});

const live = document.getElementById("live");
if (live) {
  follow();
} else {
  for (const failure of ["htmx:sendError", "htmx:responseError"]) {
    document.addEventListener(failure, () => (document.getElementById("failed").hidden = false));
  }
  document.addEventListener("htmx:afterSwap", () => (document.getElementById("failed").hidden = true));
}

// The port of positions.js, which holds the stream.
function openPort() {
  if (window.SharedWorker) {
    return new SharedWorker("/static/positions.js").port;
  }
  const channel = new MessageChannel();
  const script = document.createElement("script");
  script.src = "/static/positions.js";
  script.onload = () => self.onconnect({ ports: [channel.port2] });
  document.head.append(script);
  return channel.port1;
}

// Refreshes the panels whenever the log moves, and says so when it cannot.
function follow() {
  const port = openPort();
  let shown = live.dataset.position;
  let retry;
  let silence;
  const say = (on) => {
    live.textContent = on ? live.dataset.on : live.dataset.off;
    live.classList.toggle("off", !on);
  };
  // A tab that cannot share its stream gives it up while it is hidden.
  const ask = () => port.postMessage(document.hidden && !window.SharedWorker ? null : live.dataset.cohort);
  const lose = () => {
    say(false);
    shown = null;
    clearTimeout(retry);
    retry = setTimeout(ask, 3000);
  };
  const expectWord = (milliseconds) => {
    clearTimeout(silence);
    silence = setTimeout(lose, milliseconds);
  };
  port.onmessage = (message) => {
    if (message.data === null || !navigator.onLine) {
      return lose();
    }
    const position = String(message.data);
    expectWord(50000);
    say(true);
    if (position !== live.dataset.position && live.dataset.empty === "true") {
      location.reload();
    } else if (position !== shown) {
      live.dataset.position = position;
      htmx.trigger(document.body, "moved");
    }
    shown = position;
  };
  for (const failure of ["htmx:sendError", "htmx:responseError"]) {
    document.addEventListener(failure, lose);
  }
  window.addEventListener("offline", lose);
  window.addEventListener("online", ask);
  window.addEventListener("pageshow", ask);
  window.addEventListener("pagehide", () => port.postMessage(null));
  document.addEventListener("visibilitychange", ask);
  setInterval(ask, 60000);
  expectWord(12000);
  ask();
}

"use strict";

// Sends each form[data-keep] without leaving the page, so a failed save loses nothing. What was
// typed stays in the page alone: nothing is stored in the browser.
(() => {
  const LONGEST_WAIT = 30000;
  const person = document.body.dataset.person;
  const edited = new Set();
  let sending = false;

  const parse = async (response) => new DOMParser().parseFromString(await response.text(), "text/html");
  const request = (url, options) =>
    fetch(url, {
      ...options,
      headers: { "Riskset-Save": "true", ...options.headers },
      signal: AbortSignal.timeout(LONGEST_WAIT),
    });
  const isSignedOut = (response) => response.status === 204 && response.headers.get("Location").startsWith("/login");

  // Someone else has signed in on this browser, and must neither see nor save this page.
  function discard() {
    edited.clear();
    document.body.replaceChildren();
    location.replace("/");
  }

  // Gives the forms the current session's token, if it is this person's. Returns whether it is.
  async function resume() {
    const response = await request("/signed-in", { headers: { "Riskset-Automatic": "true" } });
    if (isSignedOut(response)) {
      return false;
    }
    if (response.status !== 200) {
      throw new Error("The server failed");
    }
    const page = await parse(response);
    if (page.body.dataset.person !== person) {
      discard();
      return false;
    }
    for (const token of document.querySelectorAll("[name=csrf]")) {
      token.value = page.querySelector("[name=csrf]").value;
    }
    return true;
  }

  function sayUnsaved(form, cause, detail) {
    if (!form.isConnected) {
      return;
    }
    const notice = document.getElementById("unsaved").content.firstElementChild.cloneNode(true);
    notice.querySelectorAll(`[data-cause]:not([data-cause=${cause}])`).forEach((other) => other.remove());
    if (detail) {
      notice.querySelector("[data-cause]").textContent = detail;
    }
    edited.add(form);
    form.prepend(notice);
    notice.focus();
  }

  // Shows the page that came back with errors or warnings, and keeps what was typed in its other forms.
  function show(main, sent) {
    const identity = (form) => `${form.querySelector("[name=about]")?.value} ${form.querySelector("[name=kind]")?.value}`;
    const fresh = [...main.querySelectorAll("form[data-keep]")];
    edited.delete(sent);
    for (const form of edited) {
      fresh.find((other) => identity(other) === identity(form))?.replaceWith(form);
    }
    edited.add(fresh[0]);
    document.querySelector("main").replaceWith(main);
    document.dispatchEvent(new Event("riskset:shown"));
  }

  async function send(form, submitter) {
    const post = () => {
      // The server reads at most 1,000 values from a URL-encoded form, and a ward round may have more.
      const values = new FormData(form, submitter);
      const body = form.enctype === "multipart/form-data" ? values : new URLSearchParams(values);
      return request(form.getAttribute("action"), { method: "POST", body });
    };
    let response = await post();
    if (response.status === 403) {
      // The token may be that of an earlier session.
      if (!(await resume())) {
        return sayUnsaved(form, "session");
      }
      response = await post();
    }
    if (isSignedOut(response)) {
      return sayUnsaved(form, "session");
    }
    if (response.status === 204) {
      edited.delete(form);
      return location.assign(response.headers.get("Location"));
    }
    const page = await parse(response);
    const main = page.querySelector("main:has(form[data-keep])");
    if (main && form.matches(".note") && [...edited].some((other) => other !== form)) {
      // A refused note comes back on a page of its own, which lacks the other forms.
      sayUnsaved(form, "refusal", main.querySelector(".fault").textContent);
    } else if (main) {
      show(main, form);
    } else {
      const detail = response.status < 500 && page.querySelector("main h1 + p")?.textContent;
      sayUnsaved(form, detail ? "refusal" : "connection", detail);
    }
  }

  document.addEventListener("submit", async (event) => {
    const form = event.target;
    if (!form.matches("[data-keep]")) {
      return;
    }
    event.preventDefault();
    if (sending) {
      return;
    }
    sending = true;
    form.classList.add("sending");
    document.querySelectorAll(".unsaved").forEach((notice) => notice.remove());
    try {
      await send(form, event.submitter);
    } catch {
      sayUnsaved(form, "connection");
    } finally {
      sending = false;
      form.classList.remove("sending");
    }
  });

  document.addEventListener("input", (event) => {
    if (event.target.form?.matches("[data-keep]")) {
      edited.add(event.target.form);
    }
  });
  window.addEventListener("beforeunload", (event) => {
    if (edited.size > 0) {
      event.preventDefault();
    }
  });

  if (person) {
    const people = new BroadcastChannel("riskset-person");
    const hasForm = () => document.querySelector("form[data-keep]");
    people.postMessage(person);
    people.onmessage = (message) => message.data !== person && hasForm() && discard();
    // A sleeping tab may have missed the message. If the check fails, the next save repeats it.
    document.addEventListener("visibilitychange", () => !document.hidden && hasForm() && resume().catch(() => {}));
  }
})();

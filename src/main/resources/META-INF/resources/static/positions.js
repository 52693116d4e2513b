"use strict";

// One stream for all of a browser's dashboards. Over HTTP/1.1 a browser opens only six connections
// to a site, so a stream for each tab would leave none for the pages. This runs as a shared worker,
// or in the page itself where a browser has none.

// A tab asks again every minute, so one that has been silent for this long has gone.
const FORGOTTEN_AFTER = 10 * 60 * 1000;
const RETRY_AFTER = 3000;
const FIRST_WORD_WITHIN = 10000;
const HEARTBEAT_WITHIN = 45000;

const tabs = new Map();
let positions = Object.create(null);
let followed = "";
let source;
let timer;

// A tab sends its cohort to follow it, and null to stop. It gets the position, or null when that is not known.
function serve(port) {
  port.onmessage = (message) => {
    if (message.data === null) {
      tabs.delete(port);
    } else {
      tabs.set(port, { cohort: message.data, heardAt: Date.now() });
      if (message.data in positions) {
        port.postMessage(positions[message.data]);
      }
    }
    if (wanted() !== followed) {
      connect();
    }
  };
}

function wanted() {
  for (const [port, tab] of tabs) {
    if (Date.now() - tab.heardAt > FORGOTTEN_AFTER) {
      tabs.delete(port);
    }
  }
  const cohorts = new Set([...tabs.values()].map((tab) => tab.cohort));
  return [...cohorts].sort().map((cohort) => "cohort=" + encodeURIComponent(cohort)).join("&");
}

function after(milliseconds, action) {
  clearTimeout(timer);
  timer = setTimeout(action, milliseconds);
}

function tell(latest) {
  positions = Object.assign(Object.create(null), latest);
  for (const [port, tab] of tabs) {
    port.postMessage(positions[tab.cohort] ?? null);
  }
}

function connect() {
  source?.close();
  clearTimeout(timer);
  positions = Object.create(null);
  followed = wanted();
  if (followed) {
    source = new EventSource("/stream?" + followed);
    source.onerror = lose;
    source.onmessage = (message) => {
      after(HEARTBEAT_WITHIN, lose);
      tell(JSON.parse(message.data).positions);
    };
    source.addEventListener("open-still", source.onmessage);
    // A proxy that buffers the stream gives no error, only silence.
    after(FIRST_WORD_WITHIN, lose);
  }
}

function lose() {
  source.close();
  tell({});
  after(RETRY_AFTER, connect);
}

self.onconnect = (event) => serve(event.ports[0]);

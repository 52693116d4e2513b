"use strict";

// Makes each chart answer to pointer, touch and keyboard. The server writes the values, in
// data-readout, and marks the plots (probes) and the legend's keys. Nothing is read from the pixels.
(() => {
  const PROBE = '[data-part="probe"]';
  const KEY = '[data-part="key"]';

  // By question, so that it outlasts a redraw: the hidden series' names, and the place being read.
  const states = new Map();
  const readouts = new WeakMap();
  let focused = null;

  const chartOf = (element) => element.closest?.(".drawn");
  const shownSvg = (chart) => [...chart.querySelectorAll("svg")].find((svg) => svg.getClientRects().length);
  const probesOf = (svg) => [...svg.querySelectorAll(PROBE)];
  const nameOf = (chart, part) => readouts.get(chart).series[part.dataset.series]?.name;
  const setAll = (element, attributes) => Object.entries(attributes).forEach((pair) => element.setAttribute(...pair));

  function stateOf(chart) {
    if (!states.has(chart.dataset.chart)) {
      states.set(chart.dataset.chart, { hidden: new Set(), probe: 0, at: -Infinity, open: false });
    }
    return states.get(chart.dataset.chart);
  }

  function nearest(stops, at) {
    return stops.reduce((best, stop, i) => (Math.abs(stop.at - at) < Math.abs(stops[best].at - at) ? i : best), 0);
  }

  // Where plots differ in their axes, a stop has no value for the others' series.
  function stopsOf(probe) {
    const { stops } = readouts.get(chartOf(probe));
    const shown = JSON.parse(probe.dataset.shows);
    const own = stops.filter((stop) => shown.some((i) => stop.values[i] !== ""));
    return own.length ? own : stops;
  }

  function prepare(chart) {
    readouts.set(chart, JSON.parse(chart.dataset.readout));
    if (!readouts.get(chart).stops.length) {
      return;
    }
    for (const svg of chart.querySelectorAll("svg")) {
      svg.setAttribute("role", "group");
      // Its <title> would cover the values as a tooltip, and aria-label says the same.
      svg.querySelector("title").remove();
      for (const part of svg.children) {
        if (part.matches(KEY)) {
          setAll(part, { role: "checkbox", tabindex: 0, "aria-label": `${chart.dataset.showWord}: ${nameOf(chart, part)}` });
        } else if (!part.matches(PROBE)) {
          part.setAttribute("aria-hidden", "true");
        }
      }
    }
    hideSeries(chart);
    read(chart);
  }

  // A series can be hidden only while it has a key that brings it back.
  function hiddenIn(chart) {
    const keyed = [...chart.querySelectorAll(KEY)].filter((key) => stateOf(chart).hidden.has(nameOf(chart, key)));
    return new Set(keyed.map((key) => Number(key.dataset.series)));
  }

  function hideSeries(chart) {
    const hidden = hiddenIn(chart);
    for (const part of chart.querySelectorAll("[data-series]")) {
      const off = hidden.has(Number(part.dataset.series));
      if (part.matches(KEY)) {
        part.setAttribute("aria-checked", !off);
      } else {
        part.classList.toggle("switched-off", off);
      }
    }
  }

  function toggle(key) {
    const chart = chartOf(key);
    const { hidden } = stateOf(chart);
    if (!hidden.delete(nameOf(chart, key))) {
      hidden.add(nameOf(chart, key));
    }
    hideSeries(chart);
    read(chart);
  }

  // The plot being read is a slider, whose value a screen reader says at each move.
  function read(chart) {
    const { series } = readouts.get(chart);
    const state = stateOf(chart);
    const hidden = hiddenIn(chart);
    const probes = probesOf(chart.querySelector("svg"));
    state.probe = Math.min(state.probe, probes.length - 1);
    const stops = stopsOf(probes[state.probe]);
    const index = nearest(stops, state.at);
    const rows = JSON.parse(probes[state.probe].dataset.shows)
      .filter((i) => !hidden.has(i))
      .map((i) => ({ ...series[i], value: stops[index].values[i] }));
    const slider = {
      role: "slider",
      tabindex: 0,
      "aria-label": chart.dataset.valuesWord,
      "aria-valuemin": 0,
      "aria-valuemax": stops.length - 1,
      "aria-valuenow": index,
      "aria-valuetext": [stops[index].title, ...rows.map((row) => `${row.name}: ${row.value}`)].join(". "),
    };
    const hadFocus = chart.contains(document.activeElement) && document.activeElement.matches(PROBE);
    for (const svg of chart.querySelectorAll("svg")) {
      const current = probesOf(svg)[state.probe];
      setAll(current, slider);
      if (hadFocus && svg.contains(document.activeElement)) {
        current.focus({ preventScroll: true });
      }
      for (const other of svg.querySelectorAll(`${PROBE}[role]`)) {
        Object.keys(other === current ? {} : slider).forEach((name) => other.removeAttribute(name));
      }
    }
    chart.querySelectorAll(".readout, .cursor").forEach((old) => old.remove());
    if (state.open && shownSvg(chart)) {
      show(chart, probesOf(shownSvg(chart))[state.probe], stops[index], rows);
    }
  }

  function element(tag, ...content) {
    const made = document.createElement(tag);
    made.append(...content);
    return made;
  }

  function show(chart, probe, stop, rows) {
    const along = Math.max(0, Math.min(1, (stop.at - probe.dataset.low) / (probe.dataset.high - probe.dataset.low)));
    const box = probe.getBBox();
    const cursor = document.createElementNS(probe.namespaceURI, "path");
    setAll(cursor, { class: "cursor", d: `M${box.x + along * box.width} ${box.y}v${box.height}` });
    probe.after(cursor);

    const tip = element("div", element("strong", stop.title));
    for (const row of rows) {
      const swatch = element("i");
      swatch.style.background = row.colour;
      tip.append(element("div", swatch, element("span", row.name), element("b", row.value)));
    }
    tip.append(element("small", readouts.get(chart).note));
    setAll(tip, { class: "readout", "aria-hidden": "true" });
    chart.append(tip);
    place(tip, chart.getBoundingClientRect(), probe.getBoundingClientRect(), along);
  }

  // Beside the cursor if there is room, and otherwise under the plot.
  function place(tip, frame, plot, along) {
    const x = plot.left - frame.left + along * plot.width;
    const width = tip.offsetWidth;
    const beside = [x + 12, x - 12 - width].find((left) => left >= 0 && left + width <= frame.width);
    tip.style.left = `${beside ?? Math.max(0, Math.min(frame.width - width, x - width / 2))}px`;
    tip.style.top = `${(beside === undefined ? plot.bottom + 26 : plot.top) - frame.top}px`;
  }

  function closeAllBut(kept) {
    for (const [question, state] of states) {
      state.open &&= question === kept?.dataset.chart;
    }
    for (const mark of document.querySelectorAll(".drawn .readout, .drawn .cursor")) {
      if (chartOf(mark) !== kept) {
        mark.remove();
      }
    }
  }

  function open(probe, changes) {
    const chart = chartOf(probe);
    closeAllBut(chart);
    Object.assign(stateOf(chart), { open: true, probe: probesOf(probe.ownerSVGElement).indexOf(probe) }, changes);
    read(chart);
  }

  const isProbe = (target) => target.matches?.(PROBE) && readouts.get(chartOf(target))?.stops.length;

  function point(event) {
    if (isProbe(event.target)) {
      const { low, high } = event.target.dataset;
      const plot = event.target.getBoundingClientRect();
      open(event.target, { at: Number(low) + ((event.clientX - plot.left) / plot.width) * (high - low) });
    } else if (event.type === "pointerdown" || !document.activeElement.matches(`${PROBE}:focus-visible`)) {
      closeAllBut(null);
    }
  }
  document.addEventListener("pointermove", point);
  document.addEventListener("pointerdown", point);

  document.addEventListener("click", (event) => {
    const key = event.target.closest?.(`.drawn ${KEY}[role]`);
    if (key) {
      toggle(key);
    }
  });

  // Up and down go from plot to plot. With one plot they move along it, as any slider's do.
  function step(probe, key) {
    const stops = stopsOf(probe);
    const probes = probesOf(probe.ownerSVGElement);
    const index = nearest(stops, stateOf(chartOf(probe)).at);
    const page = Math.ceil(stops.length / 10);
    const moves = { ArrowLeft: -1, ArrowRight: 1, ArrowDown: -1, ArrowUp: 1, PageDown: -page, PageUp: page, Home: -Infinity, End: Infinity };
    if (probes.length > 1 && ["ArrowUp", "ArrowDown"].includes(key)) {
      open(probes[probes.indexOf(probe) - moves[key]] ?? probe);
      document.activeElement.scrollIntoView({ block: "nearest" });
    } else if (key in moves) {
      open(probe, { at: stops[Math.max(0, Math.min(stops.length - 1, index + moves[key]))].at });
    }
    return key in moves;
  }

  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") {
      closeAllBut(null);
    } else if (event.altKey || event.ctrlKey || event.metaKey) {
      return;
    } else if (event.target.matches(`.drawn ${KEY}`) && [" ", "Enter"].includes(event.key)) {
      toggle(event.target);
      event.preventDefault();
    } else if (isProbe(event.target) && step(event.target, event.key)) {
      event.preventDefault();
    }
  });

  document.addEventListener("focusin", (event) => {
    const chart = chartOf(event.target);
    const entering = isProbe(event.target) && !focused?.restoring && !focused?.element.matches(PROBE);
    focused = chart && { element: event.target, question: chart.dataset.chart, name: nameOf(chart, event.target) };
    if (entering) {
      open(event.target);
    } else if (!isProbe(event.target)) {
      closeAllBut(null);
    }
  });

  // An element that loses the focus by being replaced is remembered, for its successor.
  document.addEventListener("focusout", (event) =>
    setTimeout(() => {
      if (focused?.element === event.target && event.target.isConnected && document.activeElement !== event.target) {
        focused = null;
      }
    }),
  );

  function restoreFocus(chart) {
    const svg = shownSvg(chart);
    if (svg && focused?.question === chart.dataset.chart && !focused.element.isConnected && document.activeElement === document.body) {
      focused.restoring = true;
      [...svg.querySelectorAll("[tabindex]")].find((part) => nameOf(chart, part) === focused.name)?.focus({ preventScroll: true });
    }
  }

  function prepareNew() {
    for (const chart of document.querySelectorAll(".drawn")) {
      if (!readouts.has(chart)) {
        prepare(chart);
        restoreFocus(chart);
      }
    }
  }
  new MutationObserver(prepareNew).observe(document.body, { childList: true, subtree: true });
  prepareNew();
})();

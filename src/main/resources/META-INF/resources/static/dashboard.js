"use strict";

// A dashboard's filters, its maps' readings, and the wall screen. Every page works without it.
(() => {
  const board = document.getElementById("board");

  // A recent period and dates exclude each other, so choosing one clears the other.
  document.querySelector(".filters")?.addEventListener("change", ({ target }) => {
    const others = { period: ["from", "to"], from: ["period"], to: ["period"] }[target.name] ?? [];
    for (const name of target.value ? others : []) {
      target.form.elements[name].value = "";
    }
  });

  // A map reads out one area, from its row of the table.
  function choose(map, area) {
    map.querySelector(".chosen")?.classList.remove("chosen");
    area?.classList.add("chosen");
    const row = area && map.nextElementSibling.querySelector("tbody").rows[area.dataset.series];
    map.querySelector(".map-reading").textContent = row?.dataset.said ?? "";
  }
  const areasOf = (map) => [...map.querySelectorAll("[data-part=area]")];

  board?.addEventListener("pointerover", ({ target }) => {
    const map = target.closest(".map");
    if (map) {
      choose(map, target.closest("[data-part=area]"));
    }
  });
  board?.addEventListener("keydown", (event) => {
    if (!event.target.matches(".map")) {
      return;
    }
    const areas = areasOf(event.target);
    const at = areas.findIndex((area) => area.matches(".chosen"));
    const next = (at + 1) % areas.length;
    const previous = Math.max(at, 0) - 1;
    const to = { ArrowRight: next, ArrowDown: next, ArrowLeft: previous, ArrowUp: previous, Home: 0, End: -1, Escape: areas.length };
    if (event.key in to) {
      event.preventDefault();
      choose(event.target, areas.at(to[event.key]));
    }
  });

  // A redrawing keeps the reader's place: the focus, what is open or scrolled, and a map's area.
  // charts.js does the same within a chart.
  const STOPS = ":is(a, summary, button, details, [tabindex]):not(.drawn *)";
  let restore = [];
  function remember(panel) {
    const again = (selector) => [...(document.getElementById(panel.id)?.querySelectorAll(selector) ?? [])];
    const steps = [...panel.querySelectorAll(STOPS)].map((stop, index) => {
      const { open, scrollTop, scrollLeft } = stop;
      const focused = stop === document.activeElement;
      const area = stop.matches(".map") ? areasOf(stop).findIndex((each) => each.matches(".chosen")) : -1;
      return () => {
        const now = open || scrollTop || scrollLeft || focused || area >= 0 ? again(STOPS)[index] : null;
        if (now?.tagName !== stop.tagName) {
          return;
        }
        Object.assign(now, open ? { open } : { scrollTop, scrollLeft });
        if (focused) {
          now.focus({ preventScroll: true });
        }
        if (area >= 0 && now.matches(".map")) {
          choose(now, areasOf(now)[area]);
        }
      };
    });
    return steps;
  }
  board?.addEventListener("htmx:beforeSwap", ({ target }) => {
    restore = target === board ? [...board.querySelectorAll("section")].flatMap(remember) : [];
  });
  board?.addEventListener("htmx:afterSwap", () => restore.splice(0).forEach((step) => step()));

  if (document.documentElement.matches(".wall")) {
    wall();
  }

  function wall() {
    const PANELS_A_PAGE = 3;
    const TURN_AFTER = 20000;
    const turning = document.getElementById("turning");
    const fullScreen = document.getElementById("full-screen");
    const live = document.getElementById("live");
    let page = 0;

    // Of a chart's layouts, the one that can be enlarged most has the largest type.
    function fit(chart) {
      const scale = (layout) => {
        const { width, height } = layout.firstElementChild.viewBox.baseVal;
        return Math.min(chart.clientWidth / width, chart.clientHeight / height);
      };
      chart.dataset.layout = [...chart.children].reduce((best, other) => (scale(other) > scale(best) ? other : best)).className;
    }

    // The panels are shared evenly among as few pages as will do.
    function show() {
      const panels = [...document.querySelectorAll(".panel")];
      const pages = Math.max(1, Math.ceil(panels.length / PANELS_A_PAGE));
      page %= pages;
      panels.forEach((panel, index) => (panel.hidden = Math.floor((index * pages) / panels.length) !== page));
      document.querySelectorAll(".panel:not([hidden]) .drawn").forEach(fit);
      turning.hidden = pages === 1;
      turning.firstChild.textContent = turning.dataset.page.replace("#1", page + 1).replace("#2", pages);
    }
    show();
    board?.addEventListener("htmx:afterSwap", show);
    board?.addEventListener("htmx:afterSettle", show);
    document.getElementById("feed-warnings").addEventListener("htmx:afterSettle", show);
    window.addEventListener("resize", show);
    turning.addEventListener("click", () => (turning.ariaPressed = turning.ariaPressed !== "true"));
    setInterval(() => {
      page += turning.ariaPressed === "true" ? 0 : 1;
      show();
    }, TURN_AFTER);

    fullScreen.hidden = !document.fullscreenEnabled;
    fullScreen.addEventListener("click", () =>
      document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen(),
    );

    // A stream that ends does not say why. A request tells a lost session from a lost connection.
    let wasOff = false;
    if (live) {
      new MutationObserver(() => {
        const off = live.matches(".off");
        if (off && !wasOff) {
          htmx.trigger(document.body, "moved");
        }
        wasOff = off;
      }).observe(live, { attributeFilter: ["class"] });
    }
    document.addEventListener("htmx:beforeOnLoad", (event) => {
      if (event.detail.xhr.status === 401) {
        event.preventDefault();
        board?.remove();
        document.getElementById("feed-warnings")?.remove();
        live?.remove();
        turning.hidden = true;
        document.getElementById("signed-out").hidden = false;
      }
    });
  }
})();

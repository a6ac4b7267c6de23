// Whatever the server sends may be a stranger's text, so it only ever becomes a text node.
const WINDOW_SECONDS = 120;
const RETRY_MILLIS = 2000;
const TYPING_MILLIS = 150;

const byId = (id) => document.getElementById(id);
const figure = (n) => n.toLocaleString("en", { maximumFractionDigits: n < 10 ? 1 : 0 });

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function say(id, text, bad = false) {
  byId(id).textContent = text;
  byId(id).classList.toggle("bad", bad);
}

// Services

let rows = new Map();

function row({ name, owner, attributes }) {
  // <bdi> keeps one value's right-to-left marks from reordering its neighbours.
  const pairs = attributes.map(([key, value]) =>
    element("span", "pair", element("bdi", "key", key, "="), element("bdi", "", value)),
  );
  return element("tr", "", element("td", "", name), element("td", "", ...pairs), element("td", "owner", owner));
}

/** Rows that have not changed stay in the document, so that a selection in them survives. */
function showServices({ count = 0, services = [], error }) {
  const wanted = new Map();
  for (const service of services) {
    const key = JSON.stringify(service);
    wanted.set(key, rows.get(key) ?? row(service));
  }
  rows.forEach((old, key) => wanted.has(key) || old.remove());
  rows = wanted;
  const body = byId("services");
  [...rows.values()].forEach((tr, i) => body.children[i] === tr || body.insertBefore(tr, body.children[i] ?? null));

  const cut = services.length < count;
  say("count", error ? "" : cut ? `the newest ${services.length} of ${figure(count)}` : figure(count));
  const none = byId("filter").value.trim()
    ? "No service matches."
    : "Nothing is registered. Try: ninep register NAME kind=test persist=1";
  say("note", error ?? (count ? "" : none), Boolean(error));
}

// Rates

const samples = [];

function plot(name) {
  const now = samples.at(-1).millis;
  const points = samples.flatMap((to, i) => {
    const from = samples[i - 1];
    const rate = from ? (1000 * (to[name] - from[name])) / (to.millis - from.millis) : NaN;
    return rate >= 0 ? [{ x: WINDOW_SECONDS - (now - to.millis) / 1000, rate }] : [];
  });
  const peak = Math.max(0, ...points.map((point) => point.rate));
  const line = points.map(({ x, rate }) => `${x},${98 - (94 * rate) / Math.max(peak, 1)}`).join(" ");
  const chart = byId(name);
  chart.querySelector("b").textContent = points.length ? figure(points.at(-1).rate) : "–";
  chart.querySelector(".peak").textContent = `peak ${figure(peak)}`;
  chart.querySelector("polyline").setAttribute("points", line);
  chart.querySelector("polygon").setAttribute("points", line && `${points[0].x},100 ${line} ${points.at(-1).x},100`);
}

function showTotals(totals) {
  if (samples.length && totals.millis - samples.at(-1).millis < 900) {
    return;
  }
  samples.push(totals);
  while (totals.millis - samples[0].millis > 1000 * (WINDOW_SECONDS + 1)) {
    samples.shift();
  }
  plot("requests");
  plot("changes");
}

// Following the server

let source;
let timer;

function showState(text, stale) {
  byId("state").textContent = text;
  document.body.classList.toggle("stale", stale);
}

function follow() {
  source?.close();
  clearTimeout(timer);
  // A browser allows few connections to one server, so a tab that nobody sees holds none.
  if (document.hidden) {
    return;
  }
  const filter = byId("filter").value;
  history.replaceState(null, "", filter ? `?${new URLSearchParams({ filter })}` : location.pathname);
  source = new EventSource(`page/live?${new URLSearchParams({ filter })}`);
  source.addEventListener("open", () => showState("Live", false));
  source.addEventListener("services", (event) => showServices(JSON.parse(event.data)));
  source.addEventListener("totals", (event) => showTotals(JSON.parse(event.data)));
  source.addEventListener("error", () => {
    const refused = source.readyState === EventSource.CLOSED;
    showState(refused ? "The server is at its limit; trying again" : "Cut off; trying again", true);
    source.close();
    samples.length = 0;
    timer = setTimeout(follow, RETRY_MILLIS);
  });
}

byId("filter").value = new URLSearchParams(location.search).get("filter") ?? "";
byId("filter").addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(follow, TYPING_MILLIS);
});
document.addEventListener("visibilitychange", follow);
follow();

// cs

let asking;

byId("cs").addEventListener("submit", async (event) => {
  event.preventDefault();
  asking?.abort();
  const { signal } = (asking = new AbortController());
  say("answer", "…");
  try {
    const reply = await fetch(`page/cs?${new URLSearchParams({ query: byId("query").value.trim() })}`, { signal });
    say("answer", (await reply.text()).trimEnd(), !reply.ok);
  } catch {
    signal.aborted || say("answer", "The server cannot be reached.", true);
  }
});

// Send each tap of the ranking form without leaving the page. The server does all the ranking.
"use strict";

(() => {
  const DOUBLE_TAP = 450; // ms
  const PATIENCE = 15000; // ms
  const form = document.getElementById("ranking");
  const said = document.getElementById("said");
  const trouble = document.getElementById("trouble");
  const search = document.getElementById("search");
  let queue = Promise.resolve(true);
  let lastTap = { key: "", at: -Infinity };
  let typing;

  // One at a time, since each tap is sent with the ranking that the one before it led to.
  function enqueue(step) {
    queue = queue.then(step).then(
      () => ((trouble.textContent = ""), true),
      () => ((trouble.textContent = trouble.dataset.lost), false),
    );
  }

  async function load(url, options) {
    const response = await fetch(url, { ...options, signal: AbortSignal.timeout?.(PATIENCE) });
    if (response.status === 404) return location.reload();
    if (!response.ok) throw new Error(response.statusText);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const fresh = page.getElementById("ranking");
    if (!fresh) return location.assign(response.url); // ranking has closed
    form.replaceChildren(...fresh.childNodes);
    document.getElementById("short")?.remove();
    history.replaceState(null, "", response.url);
  }

  function button(names, value) {
    const buttons = [...form.querySelectorAll("button:enabled")];
    const find = (name) => buttons.find((one) => one.name === name && one.value === value);
    return names.map(find).find(Boolean);
  }

  async function tap(name, value) {
    const body = new URLSearchParams(new FormData(form));
    body.append(name, value);
    try {
      await load(form.action, { method: "POST", body });
    } finally {
      button([name], value)?.removeAttribute("aria-busy");
    }
    const listed = ["add", "drop"].includes(name);
    const next = button(listed ? ["add", "drop"] : [name, "tie", "untie", "up", "down"], value);
    if (document.activeElement === document.body) {
      (next ?? document.getElementById("yours")).focus({ preventScroll: true });
    }
    const entry = listed ? null : next?.closest("li")?.querySelector(".entry");
    said.textContent = (entry ?? document.getElementById("tally")).textContent;
  }

  async function handIn(value) {
    const body = new URLSearchParams(new FormData(form));
    body.append("do", value);
    const signal = AbortSignal.timeout?.(PATIENCE);
    const response = await fetch(form.action, { method: "POST", body, signal });
    if (!response.ok && response.status !== 404) throw new Error(response.statusText);
    location.assign(response.redirected ? response.url : location.href);
  }

  form.addEventListener("submit", (event) => {
    if (!event.submitter) return;
    event.preventDefault();
    const { name, value } = event.submitter;
    // In the ranking itself, the second tap of a double would land on whatever moved there.
    const key = ["add", "drop"].includes(name) ? `list ${value}` : name;
    const double = key === lastTap.key && event.timeStamp - lastTap.at < DOUBLE_TAP;
    if (double && event.submitter.matches(":hover")) return;
    lastTap = { key, at: event.timeStamp };
    if (name === "do" && value !== "equal") {
      // Not if a tap has just been lost: they would hand in less than they chose.
      const waiting = form.querySelector("[aria-busy]");
      enqueue((arrived) => (arrived || !waiting ? handIn(value) : Promise.reject()));
    } else {
      event.submitter.setAttribute("aria-busy", "true");
      enqueue(() => tap(name, value));
    }
  });

  async function find() {
    await load(`${search.action}?${new URLSearchParams(new FormData(search))}`);
    said.textContent = document.getElementById("found")?.textContent ?? "";
  }

  search?.addEventListener("input", () => {
    clearTimeout(typing);
    typing = setTimeout(() => enqueue(find), 250);
  });
})();

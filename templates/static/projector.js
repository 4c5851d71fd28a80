// Nobody scrolls a wall: where there is much to show, shrink the type until all of it fits.
"use strict";

(() => {
  const root = document.documentElement;
  const wide = matchMedia("(min-aspect-ratio: 1) and (min-width: 700px)");

  function fit() {
    for (let percent = 100; percent >= 50; percent -= 2) {
      root.style.setProperty("--fit", percent / 100);
      if (!wide.matches || root.scrollHeight <= root.clientHeight) return;
    }
  }

  new MutationObserver(fit).observe(document.body, { childList: true, subtree: true });
  addEventListener("resize", fit);
  addEventListener("load", fit);
})();

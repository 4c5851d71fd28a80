// The slider and the number box show one value. Until the person gives it, there is none.
"use strict";

(() => {
  const slider = document.getElementById("slider");
  const box = document.getElementById("value");
  const how = document.getElementById("how");
  let moved;

  function follow() {
    const unset = box.value === "";
    slider.classList.toggle("unset", unset);
    if (unset) {
      slider.setAttribute("aria-valuetext", slider.dataset.unset);
    } else {
      slider.removeAttribute("aria-valuetext");
      slider.value = box.value;
    }
  }

  function lead() {
    moved = true;
    box.value = slider.value;
    follow();
  }

  const top = Number(slider.max);
  slider.step = top >= 5 ? 1 : 10 ** Math.floor(Math.log10(top / 10));
  slider.value = top / 2;
  slider.hidden = false;
  how.textContent = how.dataset.slide;
  slider.addEventListener("input", lead);
  // A tap on the unseen thumb moves nothing, and iOS moves a slider only by its thumb.
  slider.addEventListener("pointerdown", () => (moved = false));
  slider.addEventListener("pointerup", ({ clientX }) => {
    if (moved) return;
    const track = slider.previousElementSibling.getBoundingClientRect();
    slider.value = (top * (clientX - track.left)) / track.width;
    lead();
  });
  box.addEventListener("input", follow);
  addEventListener("pageshow", follow);
  follow();
})();

// The pages work without this. It brings the form to life, and follows a running job.
import { enliven } from "./form.js";
import { load } from "./load.js";

// Only the figures are replaced, so that the keyboard's focus stays where it is.
async function follow(progress) {
  const answer = await load("GET", location.href).catch(() => null);
  const current = answer?.response.querySelector("#progress");
  if (current) {
    if (current.hasAttribute("value")) progress.value = current.value;
    document.querySelector("#standing").textContent = answer.response.querySelector("#standing").textContent;
  } else if (answer && answer.status < 500) {
    location.reload();
    return;
  }
  setTimeout(follow, 1000, progress);
}

const form = document.querySelector("#form");
if (form) enliven(form);
const progress = document.querySelector("#progress");
if (progress) setTimeout(follow, 300, progress);

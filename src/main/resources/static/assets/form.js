// Fills the form's lists from the chosen file, and keeps the files and every answer across a dry run.
import { load } from "./load.js";

// Only one column can have each of these meanings.
const SINGLE_ROLE = /^(action|reward|propensity|arm|armShare|time|step|terminal|truncated|done|count|successes):/;

function paragraph(text, className) {
  return Object.assign(document.createElement("p"), { textContent: text, className });
}

// Explains an answer that is not the form, such as the page that asks to sign in.
function otherPage(answer) {
  const text =
    answer.status === 401
      ? "Your sign-in has ended. Sign in again in another tab, and then go on here. Nothing that you typed is lost."
      : (answer.response.querySelector("#problem p")?.textContent ?? "The service gave no answer. Try again.");
  return paragraph(text, "notice bad");
}

function shownIn(part) {
  return [part.textContent, ...[...part.querySelectorAll("select, input")].map(({ value }) => value)].join("\n");
}

// Takes the parts of the form that depend on the log. What was chosen while the answer was on its way is kept, and so is the focus.
function takeLists(form, page) {
  const focused = document.activeElement.id;
  for (const part of form.querySelectorAll("[data-from-file]")) {
    const fresh = page.getElementById(part.id);
    // A part that shows the same is kept, so that a list stays open while someone chooses from it.
    if (!fresh || shownIn(fresh) === shownIn(part)) continue;
    const chosen = [...part.querySelectorAll("select:not([name^='role.'])")].map((list) => [
      list.id,
      list.selectedOptions[0],
    ]);
    part.replaceWith(fresh);
    for (const [id, option] of chosen) {
      const list = document.getElementById(id);
      if (![...list.options].some(({ value }) => value === option.value)) list.append(option);
      list.value = option.value;
    }
  }
  document.getElementById(focused)?.focus({ preventScroll: true });
}

// Choosing another outcome, for example, frees the column that was the outcome. The keyboard passes through a list's
// options on the way to one, so a meaning that was only borrowed goes back to its column.
const borrowed = new Map();
function freeTheRole(form, chosen) {
  const lender = borrowed.get(chosen.name);
  borrowed.delete(chosen.name);
  if (form.elements[lender?.name]?.selectedIndex === 0) form.elements[lender.name].value = lender.value;
  const role = chosen.value.match(SINGLE_ROLE)?.[0];
  for (const other of form.querySelectorAll("select[name^='role.']")) {
    if (role && other !== chosen && other.value.startsWith(role)) {
      borrowed.set(chosen.name, { name: other.name, value: other.value });
      other.selectedIndex = 0;
    }
  }
}

// Reads the log as soon as it, or the way to read it, is chosen. Only the answer to the last change counts.
function followTheFile(form) {
  const status = form.querySelector("#file-status");
  let changes = 0;
  form.addEventListener("change", async ({ target }) => {
    if (!/^(log$|log\.|standard$|kind$|role\.|mend\.)/.test(target.name)) return;
    if (target.name.startsWith("role.")) freeTheRole(form, target);
    if (target.name === "log") borrowed.clear();
    const change = ++changes;
    const body = new FormData(form);
    if (!body.get("log")?.name && !body.has("dataset") && !body.has("example")) return status.replaceChildren();
    body.set("look", "true");
    for (const file of ["baseline", "candidate", "logger"]) body.delete(file);
    status.replaceChildren(paragraph("Reading the file…", "quiet"));
    const answer = await load("POST", "/new", body).catch(() => null);
    if (change !== changes) return;
    const fresh = answer?.response.querySelector("#file-status");
    if (fresh) takeLists(form, answer.response);
    const unsent = paragraph("The file could not be sent. If you have edited it, choose it again.", "notice bad");
    status.replaceChildren(...(fresh ? fresh.children : [answer ? otherPage(answer) : unsent]));
  });
}

function letFilesBeRemoved(form) {
  for (const input of form.querySelectorAll("[type=file]")) {
    const button = input.parentElement.querySelector(".remove");
    button.addEventListener("click", () => {
      input.value = "";
      for (const type of ["input", "change"]) input.dispatchEvent(new Event(type, { bubbles: true }));
    });
    input.addEventListener("change", () => {
      button.hidden = input.files.length === 0;
    });
  }
}

function previewInPlace(form, preview) {
  let busy = false;
  let edits = 0;
  // A dry run and its refusal speak only for the form as it was sent.
  const outdate = () => preview.replaceChildren(paragraph("The form has changed. Check the files again.", "notice"));
  form.addEventListener("input", () => {
    edits++;
    if (preview.firstElementChild) outdate();
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (busy) return;
    busy = true;
    const sentAfter = edits;
    const body = new FormData(form, event.submitter);
    // A file stays chosen while its list says something else, in case the list is set back.
    for (const role of ["baseline", "candidate"]) if (body.get(`${role}Policy`) !== "file") body.delete(role);
    const status = paragraph("Reading the files…", "card");
    const progress = status.appendChild(document.createElement("progress"));
    preview.replaceChildren(status);
    try {
      const answer = await load("POST", "/new", body, ({ loaded, total }) => {
        if (loaded < total) progress.value = loaded / total;
        else progress.removeAttribute("value");
      });
      const [, kind, id] = new URL(answer.responseURL).pathname.split("/");
      if (id) {
        // Going back then leads to the form with this question in it.
        history.replaceState(null, "", `/new?${kind.slice(0, -1)}=${id}`);
        location.assign(answer.responseURL);
      } else if (edits !== sentAfter) {
        outdate();
      } else {
        takeLists(form, answer.response);
        preview.replaceChildren(answer.response.querySelector("#preview > *") ?? otherPage(answer));
      }
    } catch {
      preview.replaceChildren(
        paragraph("The files could not be sent. If you have edited one, choose it again.", "notice bad"),
      );
    }
    busy = false;
    preview.focus({ preventScroll: true });
    preview.scrollIntoView();
  });
}

export function enliven(form) {
  followTheFile(form);
  letFilesBeRemoved(form);
  previewInPlace(form, form.querySelector("#preview"));
}

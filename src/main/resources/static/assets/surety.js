// The pages work without this. It fills the form from the chosen file, keeps that across a dry run, and follows a running job.

// XMLHttpRequest reports an upload's progress and parses the answer, which fetch does not.
function load(method, url, body, onProgress) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(method, url);
    request.responseType = "document";
    request.setRequestHeader("Accept", "text/html");
    request.upload.onprogress = onProgress;
    request.onload = () => (request.response ? resolve(request) : reject(new Error(request.statusText)));
    request.onerror = reject;
    request.send(body);
  });
}

function paragraph(text, className) {
  return Object.assign(document.createElement("p"), { textContent: text, className });
}

// The parts of the form that depend on the log. The focus stays on the field that has it.
function takeLists(form, page) {
  const focused = document.activeElement.id;
  for (const part of form.querySelectorAll("[data-from-file]")) {
    const fresh = page.getElementById(part.id);
    // A part that offers the same choices is kept, with whatever was entered meanwhile.
    if (fresh && fresh.textContent !== part.textContent) part.replaceWith(fresh);
  }
  document.getElementById(focused)?.focus({ preventScroll: true });
}

// Reads the log as soon as it or the meaning of a column is chosen. Only the answer to the last change counts.
function followTheFile(form) {
  let changes = 0;
  form.addEventListener("change", async ({ target }) => {
    if (!/^(log$|standard$|role\.)/.test(target.name)) return;
    const change = ++changes;
    if (target.name === "log")
      form.querySelector("#file-columns").replaceChildren(paragraph("Reading the file…", "quiet"));
    const body = new FormData(form);
    body.set("look", "true");
    for (const file of ["baseline", "candidate", "logger"]) body.delete(file);
    const answer = await load("POST", "/new", body).catch(() => null);
    if (!answer || change !== changes) return;
    takeLists(form, answer.response);
    const fault = answer.response.querySelector("#preview [role=alert], #problem");
    if (fault) form.querySelector("#file-columns").append(fault);
  });
}

function previewInPlace(form, preview) {
  let busy = false;
  let edits = 0;
  // A dry run speaks only for the form as it was sent.
  form.addEventListener("input", () => {
    edits++;
    preview
      .querySelector("#certify")
      ?.parentElement.replaceWith(paragraph("The form has changed. Check the files again.", "notice"));
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (busy) return;
    busy = true;
    const sentAfter = edits;
    const body = new FormData(form, event.submitter);
    const status = paragraph("Reading the files…", "card");
    const progress = status.appendChild(document.createElement("progress"));
    preview.replaceChildren(status);
    try {
      const answer = await load("POST", "/new", body, ({ loaded, total }) => {
        if (loaded < total) progress.value = loaded / total;
        else progress.removeAttribute("value");
      });
      if (new URL(answer.responseURL).pathname !== "/new") {
        location.assign(answer.responseURL);
      } else if (edits !== sentAfter) {
        preview.replaceChildren(paragraph("The form has changed. Check the files again.", "notice"));
      } else {
        takeLists(form, answer.response);
        preview.replaceChildren(answer.response.querySelector("#preview > *, #problem"));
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

// Only the figures are replaced, so that the keyboard's focus stays where it is.
async function follow(progress) {
  const answer = await load("GET", location.href).catch(() => null);
  const current = answer?.response.querySelector("#progress");
  if (current) {
    progress.value = current.value;
    document.querySelector("#standing").textContent = answer.response.querySelector("#standing").textContent;
  } else if (answer && answer.status < 500) {
    location.reload();
    return;
  }
  setTimeout(follow, 1000, progress);
}

const form = document.querySelector("#form");
if (form) followTheFile(form);
if (form) previewInPlace(form, form.querySelector("#preview"));
const progress = document.querySelector("#progress");
if (progress) setTimeout(follow, 300, progress);

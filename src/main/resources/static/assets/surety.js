// The pages work without this. It keeps the chosen files across a dry run, and follows a running job.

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
if (form) previewInPlace(form, form.querySelector("#preview"));
const progress = document.querySelector("#progress");
if (progress) setTimeout(follow, 300, progress);

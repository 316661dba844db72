// XMLHttpRequest reports an upload's progress and parses the answer, which fetch does not.
export function load(method, url, body, onProgress) {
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

// Loading the scripts that hold data, and saving files from a page that was opened from a folder.
"use strict";

const wanted = new Set(); // paths of the files that are being downloaded

function complain(message) {
  byId("problem").textContent = message;
  byId("problem").hidden = !message;
}

function load(address, onError = () => {}) {
  const script = html("script", { src: address });
  script.addEventListener("error", () => {
    onError();
    complain(`${address.replace("../", "").split("?")[0]} could not be loaded. Reload the page, or have the library built again.`);
  });
  document.body.append(script);
}

// From a folder, a browser ignores a link's `download` and shows the file. So a script brings the file, packed.
function saveFromFolder(links, packedAddress) {
  if (location.protocol !== "file:") return;
  for (const link of links) {
    link.addEventListener("click", (event) => {
      event.preventDefault();
      wanted.add(link.getAttribute("href").replace("../", ""));
      load(packedAddress());
    });
  }
}

// The packed scripts call this.
async function receiveFiles(files) {
  for (const [path, packed] of Object.entries(files)) {
    if (!wanted.delete(path)) continue;
    const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
    const content = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).blob();
    const file = new Blob([content], { type: "application/octet-stream" });
    html("a", { href: URL.createObjectURL(file), download: path.split("/").pop() }).click();
  }
}

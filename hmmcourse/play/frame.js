// The frame's onload handler, and the only code that runs in the notebook's own page.
const frame = this,
  { port1, port2 } = new MessageChannel();
const sendTheme = () => {
  const [red, green, blue] = getComputedStyle(frame).color.match(/[\d.]+/g) ?? [];
  port1.postMessage({ dark: +red + +green + +blue > 384 });
};
port1.onmessage = ({ data }) => {
  frame.previousElementSibling.style.display = "none";
  frame.style.cssText = "display:block;width:100%;max-width:760px;border:0";
  frame.style.height = `${(frame.tall = data.height || frame.tall)}px`;
  // A notebook reloads a frame whenever it moves the cell, so the state is kept out here.
  frame.saved = data.state;
  sendTheme();
};
// Front ends record their theme in an attribute of <html> or <body>.
const watcher = new MutationObserver(() =>
  frame.isConnected ? sendTheme() : watcher.disconnect(),
);
for (const node of [document.documentElement, document.body])
  watcher.observe(node, { attributes: true });
frame.contentWindow.postMessage({ state: frame.saved }, "*", [port2]);

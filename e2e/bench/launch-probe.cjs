// Preloaded into Electron. It prints a line once a window is shown and has painted an element that matches PROBE_SELECTOR.
const { app } = require('electron');

const painted = `new Promise((resolve) => {
  const look = () => (document.querySelector(${JSON.stringify(process.env.PROBE_SELECTOR)}) ? requestAnimationFrame(() => setTimeout(resolve)) : setTimeout(look, 2));
  look();
})`;

app.on('browser-window-created', (_, window) => {
  const shown = new Promise((resolve) => window.once('show', resolve));
  window.webContents.once('dom-ready', async () => {
    await Promise.all([shown, window.webContents.executeJavaScript(painted)]);
    console.log('usable');
    app.quit();
  });
});

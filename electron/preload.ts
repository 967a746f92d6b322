import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Transport } from '../shared/contract';
import { callChannel, eventChannel } from './desktop/channels';

const transport: Transport = {
  call: (name, input) => ipcRenderer.invoke(callChannel, name, input),
  listen(listener) {
    ipcRenderer.on(eventChannel, (_, batch: string) => listener(batch));
  },
  // webUtils arrived in Electron 29, and File.path left in 32.
  pathOf: (file) => (webUtils ? webUtils.getPathForFile(file as File) : (file as { path: string }).path),
};

contextBridge.exposeInMainWorld('haft', transport);

import type { TemplateName } from '../../../../shared/contract/projects';
import { heaps, heapsOnHashLink } from './heaps';
import { library } from './library';
import { flixel, openfl } from './lime';
import { interp, js, neko } from './plain';
import type { Template } from './template';

export const templates: Record<TemplateName, Template> = {
  js,
  neko,
  interp,
  flixel,
  openfl,
  heaps,
  'heaps-hl': heapsOnHashLink,
  library,
};

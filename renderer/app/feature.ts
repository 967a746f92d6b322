import type { LucideIcon } from 'lucide-react';
import type { ComponentType } from 'react';
import type { MenuItem } from '../../shared/contract/face';
import type { Project } from '../../shared/contract/projects';

export interface ProjectProps {
  project: Project;
}

/** Something the user can do. It appears in the palette, and in the native menu if it names one. */
export interface Command {
  id: string;
  title: string;
  run(): unknown;
  menu?: MenuItem['menu'];
  startsGroup?: boolean;
  /** Such as `Mod+Shift+B`, where Mod is Ctrl or, on a Mac, Command. */
  shortcut?: string;
  /** Set while it cannot be done, to the reason. */
  disabledReason?: string;
}

export interface Tab {
  id: string;
  title: string;
  icon?: LucideIcon;
  /** May be `onDemand`, to keep it out of the launch. */
  Component: ComponentType<ProjectProps>;
  /** Stands after the tabs of later features. */
  isLast?: boolean;
  /** Drawn after the title, such as a count. */
  Badge?: ComponentType<ProjectProps>;
  /** For a panel: controls at the right of its tab bar. */
  Actions?: ComponentType<ProjectProps>;
  /** Whether it has nothing to show. A panel then keeps the pane closed, and a view has no tab until it is asked for. */
  useIsEmpty?(project: string): boolean;
}

export interface Page {
  id: string;
  title: string;
  icon: LucideIcon;
  Component: ComponentType;
}

/** What `features/NAME/feature.ts` exports as `feature`. The frame finds these files itself. */
export interface Feature {
  /** Its place among the others, in every list that it adds to. */
  order: number;
  /** Subscribes to events and loads what the first paint needs. */
  start?(): unknown;
  /** Tabs of a project's main pane. */
  views?: Tab[];
  /** Tabs of the pane below. */
  panels?: Tab[];
  /** Whole-window pages, listed at the foot of the sidebar. */
  pages?: Page[];
  Toolbar?: ComponentType;
  /** Part of the status bar. `statusSide` is `right` unless set. */
  Status?: ComponentType<ProjectProps>;
  statusSide?: 'left' | 'right';
  /** Lines at the top and at the foot of the pane below, around whichever panel is on show. */
  PanelHeader?: ComponentType<ProjectProps>;
  PanelFooter?: ComponentType<ProjectProps>;
  /** Always mounted, for dialogs. */
  Overlay?: ComponentType;
  /** A section of the Settings page. */
  settings?: { title: string; Component: ComponentType };
  useCommands?(): Command[];
}

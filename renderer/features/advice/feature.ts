import type { Feature } from '../../app/feature';
import { AdviceBar } from './AdviceBar';

export const feature: Feature = { order: 35, PanelFooter: AdviceBar };

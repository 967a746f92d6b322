import { createContext, useContext } from 'react';
import type { Feature } from './feature';

export const FeaturesContext = createContext<Feature[]>([]);

export const useFeatures = (): Feature[] => useContext(FeaturesContext);

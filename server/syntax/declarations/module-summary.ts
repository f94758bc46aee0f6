export { indexOf as summaryOf, mayOffer } from './module-index';

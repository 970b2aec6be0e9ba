declare module "plotly.js-cartesian-dist-min" {
  const Plotly: {
    newPlot(target: HTMLElement, traces: object[], layout: object, config: object): Promise<unknown>;
    relayout(target: HTMLElement, changes: object): Promise<unknown>;
    toImage(figure: object, options: object): Promise<string>;
  };
  export default Plotly;
}

declare module "plotly.js-cartesian-dist-min" {
  const Plotly: { react(target: HTMLElement, traces: object[], layout: object, config: object): Promise<unknown> };
  export default Plotly;
}

"use strict";

// Draws an implication graph as SVG, from left to right.

const NODE_HEIGHT = 28, ROW = 52, GAP = 48, MARGIN = 30;

function svgElement(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

// Each node goes to the right of its sources, and the conflict's side of the
// cut to the right of everything else. Sources come first in the list.
function intoColumns(boxes) {
  for (const inside of [false, true]) {
    const first = boxes.reduce((next, box) => Math.max(next, box.column + 1), 0);
    for (const box of boxes.filter(box => Boolean(box.inside) === inside)) {
      box.column = Math.max(first, ...box.sources.map(source => source.column + 1));
    }
  }
  const columns = [];
  for (const box of boxes) (columns[box.column] ??= []).push(box);
  return columns;
}

// An edge that skips columns gets a waypoint in each, so that it passes between
// the nodes there and not behind them. Edges from one source share waypoints.
function routeEdges(boxes, columns) {
  return boxes.flatMap(to => to.sources.map((from, i) => {
    const route = [from];
    for (let column = from.column + 1; column < to.column; column++) {
      if (!from.waypoints[column]) {
        from.waypoints[column] = {sources: [route.at(-1)], width: 0, height: ROW / 3};
        columns[column].push(from.waypoints[column]);
      }
      route.push(from.waypoints[column]);
    }
    to.sources[i] = route.at(-1);
    return [...route, to];
  }));
}

// Puts each box as near the height of its sources as its neighbours allow.
function place(columns) {
  let x = MARGIN, height = 0;
  for (const column of columns) {
    for (const box of column) {
      box.y = box.sources.length ? box.sources.reduce((sum, source) => sum + source.y, 0) / box.sources.length : 0;
    }
    const width = Math.max(...column.map(box => box.width));
    let free = MARGIN;
    for (const box of column.sort((a, b) => a.y - b.y)) {
      Object.assign(box, {x, right: x + width, y: Math.max(box.y, free + box.height / 2)});
      free = box.y + box.height / 2;
    }
    x += width + GAP;
    height = Math.max(height, free);
  }
  return {width: x - GAP + MARGIN, height: height + MARGIN / 2};
}

function drawEdge(route, showCut) {
  const from = route[0], to = route.at(-1);
  let d = `M${from.x + from.width},${from.y}`;
  for (let i = 1; i < route.length; i++) {
    const a = route[i - 1], b = route[i], middle = (a.right + b.x) / 2;
    d += ` H${a.right} C${middle},${a.y} ${middle},${b.y} ${b.x},${b.y}`;
  }
  return svgElement("path", {d, class: showCut && to.inside && from.learnt ? "edge crossing" : "edge"});
}

function drawNode(box, showCut) {
  const marks = ["conflict", ...(showCut ? ["learnt", "uip"] : [])].filter(mark => box[mark]);
  const x = box.x + box.width / 2;
  const node = svgElement("g", {class: marks.join(" ")},
    svgElement("title", {}, box.reason ?? box.text),
    svgElement("rect", {x: box.x, y: box.y - NODE_HEIGHT / 2, width: box.width, height: NODE_HEIGHT, rx: box.decision ? 0 : NODE_HEIGHT / 2}),
    svgElement("text", {x, y: box.y}, box.text));
  if (showCut && box.uip) node.append(svgElement("text", {x, y: box.y - NODE_HEIGHT + 4, class: "caption"}, "first UIP"));
  return node;
}

function drawGraph(graph, showCut) {
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = "14px system-ui, sans-serif";
  const boxes = [];
  for (const node of graph.nodes) {
    const conflict = node === graph.nodes.at(-1);
    const text = conflict ? `conflict: ${node.reason}` : `${node.label} @ ${node.level}`;
    const sources = (node.from ?? []).map(i => boxes[i]);
    boxes.push({...node, conflict, text, sources, waypoints: [], column: -1, width: ruler.measureText(text).width + 26, height: ROW});
  }
  const columns = intoColumns(boxes);
  const routes = routeEdges(boxes, columns);
  const {width, height} = place(columns);

  const svg = svgElement("svg", {viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": graph.title},
    svgElement("marker", {id: "arrow", viewBox: "0 0 8 8", refX: 8, refY: 4, markerWidth: 9, markerHeight: 9, markerUnits: "userSpaceOnUse", orient: "auto"},
      svgElement("path", {d: "M0,0 L8,4 L0,8 z"})));
  // Shrink to fit the page, but not so far that the text cannot be read.
  Object.assign(svg.style, {maxWidth: `${width}px`, minWidth: `${0.7 * width}px`});
  if (showCut) {
    const x = columns.find(column => column.some(box => box.inside))[0].x - GAP / 2;
    svg.append(
      svgElement("rect", {x, y: 2, width: width - x - 2, height: height - 4, rx: 8, class: "side"}),
      svgElement("text", {x: (x + width) / 2, y: MARGIN / 2, class: "caption"}, "conflict side of the cut"));
  }
  for (const route of routes) svg.append(drawEdge(route, showCut));
  for (const box of boxes) svg.append(drawNode(box, showCut));
  return svg;
}

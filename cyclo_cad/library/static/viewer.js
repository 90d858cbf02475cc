// The 3D preview, drawn with three.js from a model's slices (see preview.py).
"use strict";

const DEGREES_FOR_A_CHORD = 3;
const HOLE_CHORDS = 20;

function outlinePoints(outline) {
  return outline.flatMap((side) => {
    if (side.length === 2) return [new THREE.Vector2(...side)];
    const [radius, start, sweep] = side;
    const chords = Math.ceil(sweep / DEGREES_FOR_A_CHORD);
    return Array.from({ length: chords }, (_, at) => onCircle([0, 0], radius, start + (sweep * at) / chords));
  });
}

function onCircle([x, y], radius, degrees) {
  const turn = THREE.MathUtils.degToRad(degrees);
  return new THREE.Vector2(x + radius * Math.cos(turn), y + radius * Math.sin(turn));
}

// A slice's closed curves, the outer one first, each under a name that is the same wherever the curve is.
function curvesOf(slice, rings) {
  const outlines = [slice.outside, slice.inside].filter(Boolean).map((outline) => [String(outline), outlinePoints(outline)]);
  const holes = slice.rings.flatMap((at) =>
    rings[at].centres.map((centre) => [
      `hole ${centre}`,
      Array.from({ length: HOLE_CHORDS }, (_, step) => onCircle(centre, rings[at].radius, (360 * step) / HOLE_CHORDS)),
    ]),
  );
  return new Map([...outlines, ...holes]);
}

function solidGroup({ colour, slices, rings }) {
  const walls = new THREE.MeshPhongMaterial({ color: colour, shininess: 35, specular: 0x222222 });
  // Set back a little, so that the joints between slices do not show through the walls.
  const ends = Object.assign(walls.clone(), { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 });
  const curves = slices.map((slice) => curvesOf(slice, rings));
  const [group, edges] = [new THREE.Group(), []];
  slices.forEach(({ front, back }, at) => {
    const [outside, ...holes] = curves[at].values();
    const shape = new THREE.Shape(outside);
    shape.holes = holes.map((points) => new THREE.Path(points));
    const geometry = new THREE.ExtrudeGeometry(shape, { depth: front - back, bevelEnabled: false });
    group.add(new THREE.Mesh(geometry.translate(0, 0, back), [ends, walls]));
    // A curve that goes on in the next slice is no edge there.
    for (const [z, neighbour] of [[front, curves[at - 1]], [back, curves[at + 1]]]) {
      for (const [name, points] of curves[at]) {
        if (neighbour?.has(name)) continue;
        points.forEach((point, step) => edges.push(...[points.at(step - 1), point].map(({ x, y }) => new THREE.Vector3(x, y, z))));
      }
    }
  });
  const pen = new THREE.LineBasicMaterial({ color: 0x14202b, transparent: true, opacity: 0.65 });
  // Edges move a little towards the eye, or the faces would swallow them.
  pen.onBeforeCompile = (shader) => {
    shader.vertexShader = shader.vertexShader.replace("#include <project_vertex>", "$&\ngl_Position.z -= 0.002;");
  };
  return group.add(new THREE.LineSegments(new THREE.BufferGeometry().setFromPoints(edges), pen));
}

class Viewer {
  // Null if the browser has no WebGL.
  static on(canvas) {
    const context = canvas.getContext("webgl2", { antialias: true }) ?? canvas.getContext("webgl", { antialias: true });
    return context && new Viewer(canvas, context);
  }

  constructor(canvas, context) {
    this.renderer = new THREE.WebGLRenderer({ canvas, context });
    this.renderer.setPixelRatio(devicePixelRatio);
    this.camera = new THREE.PerspectiveCamera(25, 1, 0.5, 50);
    this.model = new THREE.Group();
    const lamp = new THREE.DirectionalLight(0xffffff, 0.5);
    lamp.position.set(-2.5, 3, 0);
    this.scene = new THREE.Scene().add(this.camera.add(lamp), new THREE.HemisphereLight(0xffffff, 0x9aa0a8, 0.78));
    this.scene.background = new THREE.Color(0xf7f9fb);
    this.controls = new THREE.OrbitControls(this.camera, canvas);
    Object.assign(this.controls, { enablePan: false, minDistance: 1.8, maxDistance: 15 });
    this.controls.addEventListener("change", () => this.draw());
    canvas.style.touchAction = "pan-y"; // a finger can still scroll the page past the preview
    canvas.addEventListener("keydown", (event) => this.press(event));
    new ResizeObserver(() => this.resize(canvas)).observe(canvas);
    this.reset();
  }

  // Every model is scaled to a radius of 1, so the view can stay as the user left it.
  show(solids) {
    this.model.traverse((part) => [part.geometry, part.material].flat().forEach((held) => held?.dispose()));
    this.scene.remove(this.model);
    this.model = new THREE.Group().add(...solids.map(solidGroup));
    const bounds = new THREE.Box3().setFromObject(this.model);
    const size = bounds.getSize(new THREE.Vector3());
    const scale = 2 / Math.hypot(Math.max(size.x, size.y), size.z);
    this.model.scale.setScalar(scale);
    bounds.getCenter(this.model.position).multiplyScalar(-scale);
    this.scene.add(this.model);
    this.draw();
  }

  reset() {
    this.camera.position.set(0.72, 0.38, 0.72).setLength(5);
    this.controls.update();
  }

  spin(on) {
    this.controls.autoRotate = on;
    this.renderer.setAnimationLoop(on ? () => this.controls.update() : null);
  }

  press(event) {
    const move = { ArrowLeft: [1, 0, 1], ArrowRight: [-1, 0, 1], ArrowUp: [0, 1, 1], ArrowDown: [0, -1, 1], "+": [0, 0, 0.9], "-": [0, 0, 1.1] }[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const { radius, phi, theta } = new THREE.Spherical().setFromVector3(this.camera.position);
    this.camera.position.setFromSpherical(new THREE.Spherical(radius * move[2], phi + 0.25 * move[1], theta + 0.25 * move[0]).makeSafe());
    this.controls.update();
  }

  resize({ clientWidth, clientHeight }) {
    this.renderer.setSize(clientWidth, clientHeight, false);
    this.camera.aspect = clientWidth / clientHeight;
    this.camera.zoom = Math.min(1, this.camera.aspect);
    this.camera.updateProjectionMatrix();
    this.draw();
  }

  draw() {
    this.renderer.render(this.scene, this.camera);
  }
}

# The ductile frame that Vecchio and Emara pushed in Toronto (ACI Structural Journal 89(1), 1992).
name: Vecchio and Emara's frame
grid: {x: [3.5 m], y: []}
storeys: [2 m, 2 m]
materials:
  concrete: {fc: 30 MPa}
  steel: {fy: 418 MPa, fu: 596 MPa, fyt: 454 MPa, Es: 192.5 GPa}
site: {code: ASCE 7, SDS: 1.0, SD1: 0.6, TL: 8 s}   # no part of the test
model: {strengths: specified}
assessment: {pattern: [0, 1]}
columns:
  - {at: all, size: [40 cm, 30 cm], cover: 19 mm, bars: 8 x 19.5 mm, bars_per_face: [2, 4]}
  - {hoops: 11.3 mm @ 125 mm, middle_spacing: 125 mm}
  - {storeys: top, dead: 700 kN}
beams:
  - {size: [30 cm, 40 cm], cover: 29 mm, top: 4 x 19.5 mm, bottom: 4 x 19.5 mm}
  - {hoops: 11.3 mm @ 125 mm, middle_spacing: 125 mm}

# The gravity frame that Calvi, Magenes and Pampanin cycled in Pavia (12th European Conference on Earthquake
# Engineering, 2002), with the materials and loads of O'Reilly and Sullivan (2019).
# The laps end in hooks and their length is not known, so they are left out.
name: The Pavia frame
grid: {x: [3 m, 1.33 m, 2.33 m], y: []}
storeys: {count: 3, each: 2 m}
materials:
  concrete: {fc: 13.3 MPa}
  steel: {fy: 345.9 MPa, fu: 458.6 MPa, fyt: 385.6 MPa, plain: true}
site: {code: Eurocode 8, ag: 0.25 g, soil: B, type: 1}   # no part of the test
model: {strengths: specified}
assessment: {pattern: [0.45, 0.9, 1]}
columns:
  - {at: all, size: [20 cm, 20 cm], cover: 2 cm, bars: 6 x 8 mm, bars_per_face: [2, 3]}
  - {hoops: 4 mm @ 135 mm, middle_spacing: 135 mm, joint_hoops: none}
  - {storeys: 1, concrete: {fc: 17.06 MPa}}
  - {storeys: 2, concrete: {fc: 13.19 MPa}}
  - {storeys: 3, concrete: {fc: 13.47 MPa}}
beams:
  - {size: [20 cm, 33 cm], cover: 2 cm, hoops: 4 mm @ 115 mm, middle_spacing: 115 mm, dead: 8.23 kN/m}
  - {top: 2 x 8 mm + 2 x 12 mm, bottom: 2 x 8 mm + 1 x 12 mm, midspan: {top: 2 x 8 mm, bottom: 2 x 8 mm + 2 x 12 mm}}
  - {ends_on: A, bottom: 2 x 8 mm + 2 x 12 mm}
  - {ends_on: B, top: 2 x 8 mm + 3 x 12 mm, bottom: 2 x 8 mm}
  - {storeys: 2, concrete: {fc: 13.84 MPa}}
  - {storeys: 3, concrete: {fc: 12.72 MPa}, dead: 6 kN/m}

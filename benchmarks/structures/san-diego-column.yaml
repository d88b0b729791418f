# The full-scale bridge column that Terzic, Schoettler, Restrepo and Mahin shook in San Diego (PEER Report 2015/01).
# With no P-Δ, its force is the base moment over its height. One hoop has the area of each welded pair.
name: The San Diego column
grid: {x: [], y: []}
storeys: [7.32 m]
materials:
  concrete: {fc: 41 MPa}
  steel: {fy: 519 MPa, fu: 707 MPa, fyt: 454 MPa}
site: {code: ASCE 7, SDS: 1.0, SD1: 0.6, TL: 8 s}   # no part of the test
model: {strengths: specified, p_delta: false}
columns:
  - {at: all, diameter: 1.22 m, cover: 51 mm, bars: 18#11, hoops: 22.5 mm @ 152 mm, middle_spacing: 152 mm, dead: 2320 kN}

"""What the scene generators share. A point in the plane is a complex number: x + iy, in metres from a Site."""

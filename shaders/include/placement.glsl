// Turns and scales a mesh. `turn` is the cosine and sine of its heading and one, all times its scale.
vec3 turned(vec3 v, vec3 turn) {
    return vec3(v.x * turn.x + v.y * turn.y, v.y * turn.x - v.x * turn.y, v.z * turn.z);
}

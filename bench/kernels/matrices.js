// Typed arrays: a product of matrices, and a histogram of it. ES5.

function multiply(a, b, size) {
  var product = new Float64Array(size * size);
  for (var row = 0; row < size; row++) {
    for (var column = 0; column < size; column++) {
      var sum = 0;
      for (var k = 0; k < size; k++) sum += a[row * size + k] * b[k * size + column];
      product[row * size + column] = sum;
    }
  }
  return product;
}

function kernel(seed) {
  var size = 180;
  var matrix = new Float64Array(size * size);
  for (var i = 0; i < matrix.length; i++) matrix[i] = ((i * 7 + seed) % 23) / 8;
  var cube = multiply(multiply(matrix, matrix, size), matrix, size);
  var histogram = new Int32Array(64);
  for (var j = 0; j < cube.length; j++) histogram[cube[j] & 63]++;
  return histogram[7] + cube[size + 1];
}

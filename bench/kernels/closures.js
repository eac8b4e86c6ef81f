// Closures: functions made by functions, some with state of their own. ES5.

function compose(first, second) {
  return function (x) {
    return second(first(x));
  };
}

function scale(factor) {
  return function (x) {
    return (x * factor + 1) % 65521;
  };
}

function runningSum() {
  var sum = 0;
  return function (x) {
    sum = (sum + x) % 65521;
    return sum;
  };
}

function times(count, action) {
  for (var i = 0; i < count; i++) action(i);
}

function kernel(seed) {
  var total = 0;
  times(1500, function (round) {
    var pipeline = compose(compose(scale(seed + round), runningSum()), compose(scale(7), runningSum()));
    times(400, function (i) {
      total = (total + pipeline(i)) % 1000003;
    });
  });
  return total;
}

// Tells the kernel that the browser runs widgets.

function render({ model }) {
  model.set("heard", true);
  model.save_changes();
}

export default { render };

// The common case of Python's operators on expressions. A large model makes millions of such calls, so this
// goes round pybind11's dispatch.
#include "python/native/bindings.hpp"

namespace becc::python {
namespace {

enum Setting : uint8_t { kOp, kSort, kSwaps, kGeneral };

struct Layout {
  py::handle type = py::object(py::module_::import("becc._expressions").attr("Expression")).release();
  PyObject* op = PyUnicode_InternFromString("_op");
  PyObject* operands = PyUnicode_InternFromString("_operands");
  PyObject* sort = PyUnicode_InternFromString("_sort");
};

PyTypeObject* as_type(py::handle type) { return reinterpret_cast<PyTypeObject*>(type.ptr()); }

bool is_a_number(const Layout& layout, py::handle term) {
  if (PyLong_CheckExact(term.ptr())) return true;
  return PyObject_TypeCheck(term.ptr(), as_type(layout.type)) != 0 &&
         PyUnicode_Check(py::getattr(term, layout.sort).ptr());
}

/// A node never changes, so it is in no cycle, and the garbage collector need not visit it again and again.
py::object untracked(PyObject* made) {
  if (made == nullptr) throw py::error_already_set();
  PyObject_GC_UnTrack(made);
  return py::reinterpret_steal<py::object>(made);
}

py::object apply(py::handle settings, py::handle self, py::handle other) {
  static const Layout kLayout;
  const auto setting = [&](Setting which) { return py::handle(PyTuple_GET_ITEM(settings.ptr(), which)); };
  if (!is_a_number(kLayout, self) || !is_a_number(kLayout, other)) return setting(kGeneral)(self, other);
  if (setting(kSwaps).ptr() == Py_True) std::swap(self, other);
  py::object node = untracked(PyType_GenericAlloc(as_type(kLayout.type), 0));
  py::setattr(node, kLayout.op, setting(kOp));
  py::setattr(node, kLayout.operands, untracked(PyTuple_Pack(2, self.ptr(), other.ptr())));
  py::setattr(node, kLayout.sort, setting(kSort));
  return node;
}

PyObject* call_operator(PyObject* settings, PyObject* const* arguments, Py_ssize_t count) {
  if (count != 2) return PyErr_Format(PyExc_TypeError, "an operator takes two operands");
  try {
    return apply(settings, arguments[0], arguments[1]).release().ptr();
  } catch (py::error_already_set& error) {
    error.restore();
    return nullptr;
  } catch (const std::bad_alloc&) {
    return PyErr_NoMemory();
  }
}

py::object numeric_operator(const py::str& op, const py::str& sort, bool swaps, const py::function& general) {
  static PyMethodDef definition{"operator",
                                reinterpret_cast<PyCFunction>(reinterpret_cast<void (*)()>(call_operator)),
                                METH_FASTCALL, nullptr};
  const py::tuple settings = py::make_tuple(op, sort, swaps, general);
  return owned(PyInstanceMethod_New(owned(PyCFunction_New(&definition, settings.ptr())).ptr()));
}

}  // namespace

void bind_operators(py::module_& module) { module.def("numeric_operator", numeric_operator); }

}  // namespace becc::python

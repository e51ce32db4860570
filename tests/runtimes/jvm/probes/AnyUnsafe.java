package probes;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;

/** The JVM's Unsafe, by reflection, as its package and its return types differ between releases. */
final class AnyUnsafe {
    private final Object unsafe;

    AnyUnsafe() {
        try {
            Field field = Class.forName(Jvm.RELEASE > 8 ? "jdk.internal.misc.Unsafe" : "sun.misc.Unsafe")
                .getDeclaredField("theUnsafe");
            field.setAccessible(true);
            unsafe = field.get(null);
        } catch (ReflectiveOperationException e) {
            throw new AssertionError(e);
        }
    }

    private Object call(String name, Class<?>[] types, Object... arguments) {
        try {
            Method method = unsafe.getClass().getMethod(name, types);
            return method.invoke(unsafe, arguments);
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof Error) throw (Error) e.getCause();
            throw new AssertionError(e);
        } catch (ReflectiveOperationException e) {
            throw new AssertionError(e);
        }
    }

    private Object ask(String name, Object argument) {
        return call(name, new Class<?>[] {argument.getClass()}, argument);
    }

    /** @param argument a Class or a Field */
    long number(String name, Object argument) {
        return ((Number) ask(name, argument)).longValue();
    }

    Object allocateInstance(Class<?> c) {
        return ask("allocateInstance", c);
    }

    boolean shouldBeInitialized(Class<?> c) {
        return (Boolean) ask("shouldBeInitialized", c);
    }

    Object getReference(Object holder, long offset) {
        return call("getReference", new Class<?>[] {Object.class, long.class}, holder, offset);
    }
}
